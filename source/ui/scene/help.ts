import type { Terms } from '../../policies/policy.ts';
import { widest } from '../../text/width.ts';
import type { Help } from '../dialogs/help.ts';
import { type Binding, KEYMAP, keysOf } from '../keymap.ts';
import { shortName } from '../names.ts';
import type { Session } from '../session.ts';
import { muted, plain, prose, strong } from './lines.ts';
import type { Block, Panel } from './types.ts';

const COMMON_TERMS: Terms = {
  order: 'Its place in the queue as things stand.',
  share: 'Its weight over that of all runnable jobs.',
  got: 'Its part of all the time so far.',
  fair: 'The CPU time that its share would have given it, drawn ┃.',
  owed: 'Fair minus CPU time: + is behind, - is ahead.',
  unfairness: 'The furthest that any job has been from fair.',
  '≈': 'A break in a scale. The bars go on from 0, but only their ends are to scale.',
};
const COLUMNS = 3;
/** From this width on, each key gets its full description. */
const WIDE = 140;

export function helpPanels(session: Session, help: Help, height: number): Panel[] {
  const { catalog, display, policy } = session;
  const width = display.columns - 4;
  const bindings = KEYMAP.filter(({ brief }) => brief);
  const rows = Math.ceil(bindings.length / COLUMNS);
  const blocks = Array.from({ length: COLUMNS }, (_, column) => ({
    ...keyBlock(bindings.slice(column * rows, (column + 1) * rows), width >= WIDE, display.isAscii),
    width: Math.floor(width / COLUMNS),
  }));

  const policies = [policy, ...session.policies];
  const terms: Terms = Object.assign({}, ...policies.map((spec) => catalog.policyOf(spec).terms), COMMON_TERMS);
  const room = height - rows - 3;
  const all = Object.entries(terms);
  const shown = help.showsEnd
    ? all.slice(Math.min(room, Math.max(0, all.length - room))).slice(0, room)
    : all.slice(0, room);
  const indent = widest(shown.map(([term]) => term)) + 1;
  const more = all.length - all.indexOf(shown[shown.length - 1]) - 1;
  return [
    {
      title: 'Keys',
      caption: [muted('[A] is selected  ▶ runs  · waits  z sleeps')],
      rows,
      body: { kind: 'prose', blocks },
    },
    {
      title: 'Words',
      subtitle: `of ${[...new Set(policies.map((spec) => shortName(catalog, spec)))].join(', ')}`,
      caption: more > 0 ? [muted(`↓ ${more} more`)] : undefined,
      rows: room,
      body: prose(shown.map(([term, meaning]) => ({ label: [strong(term)], indent, text: [plain(meaning)] }))),
    },
  ];
}

function keyBlock(bindings: readonly Binding[], isWide: boolean, inWords = false): Block {
  const keys = bindings.map((binding) => {
    const all = keysOf(binding, inWords);
    return (isWide || all.join(' ').length <= 3 ? all : all.slice(0, binding.hintKeys ?? 1)).join(' ');
  });
  const indent = widest(keys) + 1;
  return {
    entries: bindings.map(({ does, brief = does }, row) => ({
      label: [strong(keys[row])],
      indent,
      text: [plain(isWide ? does : brief)],
    })),
  };
}
