// The screens and reports that the manual shows. A page asks for one with `<!-- screen: NAME -->` above a fenced block.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, Pty } from './pty.ts';

interface Screen {
  readonly args: string;
  /** What is typed into the dashboard, at 80×24. Without it, the command is one that prints a report. */
  readonly keys?: string;
  /** Only the panels whose top border has one of these texts. */
  readonly panels?: readonly string[];
  /** Only the lines of a report that match this. */
  readonly lines?: RegExp;
  /** Only these paragraphs of a report. A negative index counts from the end. */
  readonly paragraphs?: readonly number[];
}

const LATECOMER = `:80\ra${'l'.repeat(12)}`;

const SCREENS: Readonly<Record<string, Screen>> = {
  latecomer: { args: '--paused', keys: LATECOMER },
  fixed: { args: '--paused', keys: `${LATECOMER}n`, panels: ['Timeline'] },
  fairness: { args: 'fairness --policy lottery --job A:work=100 --job B:work=100 --seeds 1000' },
  inspect: { args: '--paused', keys: `${LATECOMER}ki`, panels: ['Job C'] },
  plot: { args: '--paused', keys: `${LATECOMER}v`, panels: ['over time'] },
  compare: { args: '--paused', keys: `${LATECOMER}c`, panels: ['Timelines', 'Jobs'] },
  note: { args: 'latecomer --paused', keys: ':100\r', panels: ['Note'] },
  lottery: { args: '--paused --policy lottery', keys: 'lll', panels: ['Run queue'] },
  eevdf: { args: 'eevdf-queue --paused', keys: ':20\r', panels: ['Run queue'] },
  cpus: { args: 'trio-two-cpus --paused', keys: ':50\r', panels: ['Run queues', 'Timeline'] },
  service: {
    args: 'run --cpus 8 --group api:limit=500m --job t:count=4,group=api,run=25,every=300 --policy eevdf --duration 30s',
    paragraphs: [0, -1],
  },
  currencies: { args: 'currencies --paused', keys: ':3\r', panels: ['Run queue'] },
  measured: { args: 'examples/measured.json', keys: ':92\r' },
  run: { args: 'run examples/jobs.csv --policy round-robin:quantum=2' },
  classic: {
    args: 'run examples/priorities.csv --policy fcfs --policy sjf --policy srtf --policy priority',
    lines: /^(mean|job .* turnaround)/,
  },
  trace: { args: 'trace --duration 9' },
};

/** The marker, and the block that follows it. */
export const SCREEN_BLOCK = /<!-- screen: (.+?) -->\n```screen\n(.*?)```/gs;

export function manualPages(): string[] {
  return ['README.md', ...readdirSync('docs').flatMap((file) => (file.endsWith('.md') ? `docs/${file}` : []))];
}

function excerpt(text: string, panels?: readonly string[]): string {
  const rows = text.split('\n').map((row) => row.trimEnd());
  if (panels === undefined) return `${rows.join('\n').trimEnd()}\n`;
  const kept = panels.flatMap((title) => {
    const first = rows.findIndex((row) => /^[╭├]/.test(row) && row.includes(title));
    const next = rows.findIndex((row, index) => index > first && /^[├╰]/.test(row));
    return rows.slice(first, next).filter((row) => !/^│ +│$/.test(row));
  });
  return `${kept.join('\n')}\n`;
}

/** What the built program shows. Given what is `expected`, it returns as soon as it sees that. */
export async function capture(name: string, expected?: string): Promise<string> {
  const { args, keys, panels, lines = /^/, paragraphs } = SCREENS[name];
  if (keys === undefined) {
    const options = { encoding: 'utf8', env: { LANG: 'C.UTF-8' } } as const;
    const report = spawnSync(process.execPath, [CLI, ...args.split(' ')], options).stdout.split(/(?<=\n)/);
    const text = report.filter((line) => lines.test(line)).join('');
    return paragraphs?.map((index) => `${text.trimEnd().split('\n\n').at(index)}\n`).join('...\n') ?? text;
  }
  const pty = new Pty(args.split(' '));
  try {
    await pty.sees('q quit');
    pty.type(keys);
    // The program gives no sign that a frame is its last, so we wait a fixed time, or until the expected frame comes.
    if (expected === undefined) await sleep(1500);
    else await pty.until(() => excerpt(pty.text, panels) === expected).catch(() => {});
    return excerpt(pty.text, panels);
  } finally {
    pty.close();
  }
}
