import { formatPolicy, labelWithKernel, type PolicyTitle } from '../../policies/policy.ts';
import { MAX_SPEED } from '../../scenario/limits.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { rounded } from '../../text/numbers.ts';
import { shellWord } from '../../text/printable.ts';
import { spaces } from '../../text/width.ts';
import { listInWords } from '../../text/words.ts';
import { PAGE_WIDTH, wrap } from '../../text/wrap.ts';
import { JSON_VERSION, tidyJson } from '../json-format.ts';
import type { Check, CheckName, Examination } from './checks.ts';

const QUESTIONS: Record<CheckName, string> = {
  shares: 'Do shares follow weights?',
  newcomer: 'Does a newcomer get its share, no more and no less?',
  sleeper: 'Does a long sleeper get its share once it wakes?',
  reweigh: 'Does a new weight take effect?',
  repeatable: 'Is a run repeatable?',
};

const ONLY_FOR_WEIGHTS =
  'The first four are questions for a policy that means to share the CPU by weight. One with another aim, ' +
  'such as short waits, can fail them and still be right.';

/** The command to watch a failed check sets a speed at which its run takes about this many seconds. */
const WATCH_SECONDS = 10;
const INDENT = spaces(6);

export function checkReport(policy: PolicyTitle, examination: Examination, format: 'text' | 'json'): string {
  return format === 'json' ? asJson(policy, examination) : asText(policy, examination);
}

/** The command that opens a scenario in the dashboard. */
export function commandFor({ policies, jobs, events, duration = 0 }: Scenario): string {
  const pairs = (fields: object): string =>
    Object.entries(fields)
      .flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`))
      .join();
  return [
    'schedtui',
    ...policies.map((spec) => `--policy ${shellWord(formatPolicy(spec))}`),
    ...jobs.map(({ name, ...fields }) => `--job ${name}:${pairs(fields)}`),
    ...events.map(({ job, ...fields }) => `--event ${job}:${pairs(fields)}`),
    `--duration ${duration}`,
    `--speed ${Math.min(MAX_SPEED, Math.ceil(duration / WATCH_SECONDS))}`,
  ].join(' ');
}

function asJson({ label, kernel }: PolicyTitle, { turn, isRandom, checks }: Examination): string {
  const entries = checks.map(({ name, passed, finding, error, allowed, scenario }) => ({
    name,
    passed,
    finding,
    error,
    allowed,
    command: commandFor(scenario),
  }));
  return tidyJson({
    version: JSON_VERSION,
    policy: label,
    kernel,
    turn,
    random: isRandom,
    checks: entries,
    caveat: caveatOn(checks),
  });
}

function asText(policy: PolicyTitle, { turn, isRandom, checks }: Examination): string {
  const failed = checks.filter(({ passed }) => !passed).map(({ name }) => name);
  const caveat = caveatOn(checks);
  const blocks = [
    [`${labelWithKernel(policy)}: allowing for turns of ${turn} ms${isRandom ? ', and for luck' : ''}`],
    ...checks.map(linesOf),
    [
      failed.length > 0
        ? `${failed.length} of ${checks.length} checks failed: ${listInWords(failed)}.`
        : `All ${checks.length} checks passed.`,
      ...(caveat ? wrap(caveat, PAGE_WIDTH) : []),
    ],
  ];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** A policy whose shares do not follow the weights at all may never have meant them to. */
function caveatOn(checks: readonly Check[]): string | undefined {
  return checks.some(({ name, passed }) => name === 'shares' && !passed) ? ONLY_FOR_WEIGHTS : undefined;
}

function linesOf({ name, passed, finding, error, allowed, scenario }: Check): string[] {
  const excess =
    passed || allowed === 0 ? '' : ` That is ${rounded(error, 1)} ms off, and ${rounded(allowed, 1)} are allowed.`;
  // The command stays on one line, so that it can be copied.
  const lines = [
    ...wrap(finding + excess, PAGE_WIDTH - INDENT.length),
    ...(passed ? [] : ['To watch it:', commandFor(scenario)]),
  ];
  return [`${passed ? 'pass' : 'FAIL'}  ${name}: ${QUESTIONS[name]}`, ...lines.map((line) => INDENT + line)];
}
