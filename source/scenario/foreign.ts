import { InputError } from '../text/input-error.ts';

/** Files that people bring in the hope that they describe jobs, each by a mark near its start. */
const FORMATS: readonly [mark: RegExp, what: string][] = [
  [/^\s*\{.*"tasks"\s*:\s*\{/s, 'an rt-app workload'],
  [/ sched:sched_(switch|wak)/, 'the output of perf sched'],
  [/^# tracer: | sched_(switch|wakeup|waking): /m, 'an ftrace log'],
  [/^\s*\{.*"traceEvents"\s*:/s, "a trace in Chrome's format"],
];

export function refuseForeign(source: string): void {
  const [, what] = FORMATS.find(([mark]) => mark.test(source.slice(0, 8192))) ?? [];
  if (what)
    throw new InputError(`this is ${what}, which is not read. Give a scenario, or a table with a row to each job.`);
}
