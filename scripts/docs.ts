// npm run docs: rewrites the JSON Schema, and the tables of the manual that come from the code.
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './generated.ts';

for (const [path, text] of generatedFiles()) {
  writeFileSync(path, text);
  console.log(`wrote ${path}`);
}
