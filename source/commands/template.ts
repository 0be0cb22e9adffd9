// `schedtui template`: prints the source of an example policy, for a user to start their own from.

import { readPackaged } from '../files/packaged.ts';
import { readChoice } from '../scenario/read-values.ts';
import { TEMPLATE_NAMES } from '../user-policy/examples.ts';
import { writeOutput } from './support/output.ts';

export async function template({ name = TEMPLATE_NAMES[0] }: { readonly name?: string }): Promise<void> {
  const typed = name.toLowerCase().replace(/\.js$/, '');
  // The only EEVDF that is short enough to start from is the paper's.
  const chosen = readChoice(typed === 'eevdf' ? 'eevdf-paper' : typed, TEMPLATE_NAMES, 'template');
  await writeOutput([readPackaged(`examples/${chosen}.js`).toString()]);
}
