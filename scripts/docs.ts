// npm run docs: rewrites all that comes from the code, which is the JSON Schema, the recordings, and the manual's
// tables and screens.
import { readFileSync, writeFileSync } from 'node:fs';
import { generatedFiles } from './generated.ts';
import { capture, manualPages, SCREEN_BLOCK } from './screens.ts';

function write(path: string, text: string): void {
  writeFileSync(path, text);
  console.log(`wrote ${path}`);
}

for (const [path, text] of generatedFiles()) write(path, text);

for (const path of manualPages()) {
  const page = readFileSync(path, 'utf8');
  const screens = new Map<string, string>();
  for (const [, name] of page.matchAll(SCREEN_BLOCK)) screens.set(name, await capture(name));
  const block = (_: string, name: string): string =>
    `<!-- screen: ${name} -->\n\`\`\`screen\n${screens.get(name)}\`\`\``;
  if (screens.size > 0) write(path, page.replace(SCREEN_BLOCK, block));
}
