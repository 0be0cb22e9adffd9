// `schedtui check`: five questions about a policy's fairness, each answered by running the policy on a few jobs.
// The runs have one CPU, since a policy orders only its own queue, and it is the engine that moves jobs between CPUs.

import type { Catalog } from '../../catalog.ts';
import type { Entity } from '../../engine/entity.ts';
import type { LogListener } from '../../engine/simulation.ts';
import type { Chunks } from '../../headless/play.ts';
import type { RunConfig } from '../../headless/run-config.ts';
import type { PolicySpec } from '../../policies/policy.ts';
import type { EventEntry, JobEntry, Scenario } from '../../scenario/scenario.ts';
import { percent, rounded } from '../../text/numbers.ts';
import { listInWords } from '../../text/words.ts';
import { Examiner } from './examiner.ts';

export type CheckName = 'shares' | 'newcomer' | 'sleeper' | 'reweigh' | 'repeatable';

export interface Check {
  readonly name: CheckName;
  readonly passed: boolean;
  /** What was seen, in a sentence with the numbers. */
  readonly finding: string;
  /** How far the policy was from what was due, and how far it may be and still pass, in ms. */
  readonly error: number;
  readonly allowed: number;
  /** The scenario that was run, so that the user can watch it. */
  readonly scenario: Scenario;
}

export interface Examination {
  /** The policy's usual turn, in ms, which is the unit of every check. */
  readonly turn: number;
  readonly isRandom: boolean;
  readonly checks: readonly Check[];
}

/** Over a long run, a job's share of the CPU may be off by this much too, on top of the usual tolerance. */
const SHARE_TOLERANCE = 0.01;
/** The turns that pass before a job joins, wakes or changes weight. */
const WARM_UP = 120;

const job = (name: string, tickets = 100, arrive?: number): JobEntry => ({ name, tickets, arrive });

const CHECKS = [checkShares, checkNewcomer, checkSleeper, checkReweigh, checkRepeatable];

export function* examine(
  spec: PolicySpec,
  catalog: Catalog,
  progress: RunConfig['progress'],
  onLog?: LogListener,
): Chunks<Examination> {
  const examiner = new Examiner(spec, catalog, onLog);
  const { turn, isRandom } = examiner;
  const checks: Check[] = [];
  for (const runCheck of CHECKS) {
    checks.push(runCheck(examiner));
    progress(checks.length / CHECKS.length);
    yield '';
  }
  return { turn, isRandom, checks };
}

function checkShares(examiner: Examiner): Check {
  const jobs = [job('A', 100), job('B', 50), job('C', 250)];
  const scenario = examiner.scenario(jobs, [], examiner.longRun);
  const run = examiner.play(scenario);
  const share = (ms: (each: Entity) => number): string =>
    listInWords(run.jobs.map((each) => percent(ms(each), run.now, 1)));
  const finding = `With 100, 50 and 250 tickets, A, B and C got ${share(({ cpuTime }) => cpuTime)} of ${run.now} ms, and were due ${share((each) => run.accounting.fair(each, run.now))}.`;
  const allowed = examiner.tolerance(run.now, 0.5) + SHARE_TOLERANCE * run.now;
  return checkResult('shares', finding, run.accounting.unfairness(run.jobs, run.now), allowed, scenario);
}

function checkNewcomer(examiner: Examiner): Check {
  const at = WARM_UP * examiner.turn;
  return checkShareAfterEntering(
    examiner,
    'newcomer',
    at,
    `C joined at ${at} ms`,
    [job('A'), job('B'), job('C', 100, at)],
    [],
  );
}

function checkSleeper(examiner: Examiner): Check {
  const sleeps = 6 * examiner.turn;
  const wakes = sleeps + WARM_UP * examiner.turn;
  const events: EventEntry[] = [
    { at: sleeps, job: 'C', do: 'sleep' },
    { at: wakes, job: 'C', do: 'wake' },
  ];
  return checkShareAfterEntering(
    examiner,
    'sleeper',
    wakes,
    `C slept from ${sleeps} to ${wakes} ms`,
    [job('A'), job('B'), job('C')],
    events,
  );
}

/**
 * C, the last of three equal jobs, joins or wakes at `at`. This finds the furthest that C then gets from its third of
 * the CPU, ahead or behind. It watches for as long as C would keep the CPU if it were catching up with A and B from
 * where it left off.
 */
function checkShareAfterEntering(
  examiner: Examiner,
  name: CheckName,
  at: number,
  event: string,
  jobs: JobEntry[],
  events: EventEntry[],
): Check {
  const span = (WARM_UP / 2) * examiner.turn;
  const scenario = examiner.scenario(jobs, events, at + span);
  const { seeds } = examiner;
  // ran[ms] is the CPU time that C has had in the first `ms` after `at`, averaged over the seeds.
  const ran = new Float64Array(span + 1);
  for (let seed = 0; seed < seeds; seed++) {
    let before = 0;
    examiner.play({ ...scenario, seed }, ({ now, jobs }) => {
      const { cpuTime } = jobs[2];
      if (now <= at) before = cpuTime;
      else ran[now - at] += (cpuTime - before) / seeds;
    });
  }
  const error = (ms: number): number => Math.abs(ran[ms] - ms / 3);
  const worst = ran.reduce((most, _, ms) => (error(ms) > error(most) ? ms : most), 0);
  const allowed = examiner.tolerance(span, 1 / 3, seeds);
  // A failure is described at its worst moment, and a pass over the whole span.
  const reported = error(worst) > allowed ? worst : span;
  const got = `${rounded(ran[reported], 1)} of the next ${reported} ms${seeds > 1 ? ` (the mean of ${seeds} seeds)` : ''}`;
  const finding = `${event}, and then got ${got}, where it was due ${rounded(reported / 3, 1)}.`;
  return checkResult(name, finding, error(worst), allowed, scenario);
}

function checkReweigh(examiner: Examiner): Check {
  const at = WARM_UP * examiner.turn;
  const span = examiner.longRun;
  const scenario = examiner.scenario([job('A'), job('B')], [{ at, job: 'B', tickets: 300 }], at + span);
  let before = 0;
  const run = examiner.play(scenario, ({ now, jobs }) => {
    if (now === at) before = jobs[1].cpuTime;
  });
  const ran = run.jobs[1].cpuTime - before;
  const finding = `At ${at} ms, B went from 100 tickets to 300 against A's 100. It got ${percent(ran, span, 1)} of the next ${span} ms, and was due 75.0%.`;
  const allowed = examiner.tolerance(span, 0.75) + SHARE_TOLERANCE * span;
  return checkResult('reweigh', finding, Math.abs(ran - 0.75 * span), allowed, scenario);
}

/**
 * Compares two runs of a scenario in which jobs arrive, sleep, finish and change weight, so that every hook is called.
 */
function checkRepeatable(examiner: Examiner): Check {
  const { turn } = examiner;
  const jobs = [
    job('A'),
    job('B'),
    { ...job('C', 250), run: 3 * turn, sleep: 5 * turn },
    { ...job('D', 50, 20 * turn), work: 20 * turn },
  ];
  const duration = 2 * WARM_UP * turn;
  const scenario = examiner.scenario(jobs, [{ at: 40 * turn, job: 'B', tickets: 300 }], duration);
  const [first, second] = [0, 1].map(() => {
    const whoRan = new Uint8Array(duration);
    examiner.play(scenario, ({ now, cpus: [{ running }] }) => whoRan.fill(running?.id ?? 0, now, now + 1));
    return whoRan;
  });
  const error = first.reduce((count, id, time) => count + Number(id !== second[time]), 0);
  const at = first.findIndex((id, time) => id !== second[time]);
  const finding =
    at < 0
      ? `Two runs with one seed were the same for all ${duration} ms.`
      : `Two runs with one seed differed in ${error} of ${duration} ms. At ${at} ms one chose ${jobs[first[at]].name}, and the other ${jobs[second[at]].name}. Use cpu.random(), not Math.random() or the clock.`;
  // The policy is named twice, so that the command to watch it shows two runs side by side.
  return checkResult('repeatable', finding, error, 0, {
    ...scenario,
    policies: [...scenario.policies, ...scenario.policies],
  });
}

function checkResult(name: CheckName, finding: string, error: number, allowed: number, scenario: Scenario): Check {
  return { name, passed: error <= allowed, finding, error, allowed, scenario };
}
