import type { Terms } from '../../policies/policy.ts';
import { widest } from '../../text/width.ts';
import { wrap } from '../../text/wrap.ts';
import { wrapAround } from '../keys/dialogs/dialog.ts';
import type { Help } from '../keys/dialogs/help.ts';
import { type Binding, KEYMAP, keysOf } from '../keys/keymap.ts';
import { shortName } from '../state/names.ts';
import type { Session } from '../state/session.ts';
import { muted, plain, prose, strong } from './lines.ts';
import type { Block, Panel } from './scene.ts';

const COMMON_TERMS: Terms = {
  order: 'Its place in the queue as things stand. A turn may change it.',
  share: 'Its weight over that of all runnable jobs.',
  got: 'The part of the CPU that it has had since it arrived.',
  fair: 'The CPU time that its share would have given it.',
  owed: 'Fair minus CPU time: + is behind, - is ahead.',
  unfairness: 'The furthest that any job has been from fair.',
  '≈': 'A break in the scale: only the ends of the bars are to scale.',
};
const GROUP_TERMS: Terms = {
  group: 'Competes as one job, and shares what it gets among its members.',
  share: "Its part of its group's weight, times that group's share.",
  worth: "Under a lottery, a job's tickets in the global currency.",
  quota: 'The CPU time that a group may use in each period.',
  throttled: 'Its quota is used, so it waits for a refill, even on an idle CPU.',
};
const MEASURED_TERMS: Terms = {
  real: 'What the kernel did with the jobs, as threads on one CPU.',
  model: "The simulation of that kernel, with the machine's settings.",
  share: 'Its part of the CPU time that all our jobs got.',
  turns: 'How often it got the CPU. Near ties may change their order.',
  delay: 'The mean ms from waking, or from joining late, to running.',
  others: 'Other processes and interrupts, while one of our jobs waited.',
  vruntime: "The kernel's own count of CPU time by weight, at ▼.",
};
const COLUMNS = 3;
/** From this width on, each key gets its full description. */
const FULL_FROM = 140;

export function helpPanels(session: Session, help: Help, height: number): Panel[] {
  const { catalog, display, policy, measurement } = session;
  const width = display.columns - 4;
  const isWide = width >= FULL_FROM;
  const bindings = isWide ? KEYMAP.filter(({ brief, sharesRow }) => brief ?? sharesRow) : narrowBindings();
  const rows = Math.ceil(bindings.length / COLUMNS);
  const blocks = Array.from({ length: COLUMNS }, (_, column) => ({
    ...keyBlock(bindings.slice(column * rows, (column + 1) * rows), isWide, display.isAscii),
    width: Math.floor(width / COLUMNS),
  }));

  const policies = [policy, ...session.policies];
  // Where two policies define one word, the one in focus has the say.
  const all = [...policies.map((spec) => catalog.policyOf(spec).terms ?? {}), COMMON_TERMS];
  const ofGroups = session.run.groups.length > 0 ? GROUP_TERMS : {};
  const terms: Terms = measurement ? MEASURED_TERMS : Object.assign({}, ofGroups, ...all, all[0], ofGroups);
  const room = height - rows - 3;
  const indent = widest(Object.keys(terms)) + 1;
  const entries = Object.entries(terms).flatMap(([term, meaning]) =>
    wrap(meaning, width - indent).map((line, row) => ({
      label: row === 0 ? [strong(term)] : undefined,
      indent,
      text: [plain(line)],
    })),
  );
  const pages = Math.ceil(entries.length / room);
  const page = wrapAround(help.page % pages, pages);
  return [
    {
      title: 'Keys',
      caption: [muted('[A] is selected  ▶ runs  · waits  z sleeps')],
      rows,
      body: { kind: 'prose', blocks },
    },
    {
      title: 'Words',
      subtitle: measurement
        ? 'of a measurement'
        : `of ${[...new Set(policies.map((spec) => shortName(catalog, spec)))].join(', ')}`,
      caption: pages > 1 ? [muted(`page ${page + 1} of ${pages}`)] : undefined,
      rows: room,
      body: prose(entries.slice(page * room, (page + 1) * room)),
    },
  ];
}

function narrowBindings(): Binding[] {
  return KEYMAP.flatMap((binding, index) => {
    const next = KEYMAP.at(index + 1);
    return binding.brief ? { ...binding, keys: next?.sharesRow ? [...binding.keys, ...next.keys] : binding.keys } : [];
  });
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
