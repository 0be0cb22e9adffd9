import { readPackaged } from '../files/packaged.ts';
import type { Chunks } from '../headless/run-config.ts';
import { readChoice } from '../scenario/quantities.ts';
import { TEMPLATES } from '../user-policy/examples.ts';
import { emit } from './output.ts';

export async function template({ name = TEMPLATES[0] }: { readonly name?: string }): Promise<void> {
  const typed = name.toLowerCase().replace(/\.js$/, '');
  // The only EEVDF that is short enough to start from is the paper's.
  const chosen = readChoice(typed === 'eevdf' ? 'eevdf-paper' : typed, TEMPLATES, 'template');
  await emit(printed(chosen));
}

function* printed(name: string): Chunks {
  yield readPackaged(`examples/${name}.js`).toString();
}
