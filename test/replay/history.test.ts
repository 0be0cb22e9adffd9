import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { checkInvariants } from '../../source/engine/invariants.ts';
import { groupMetrics, jobMetrics, totalsOf } from '../../source/engine/metrics/metrics.ts';
import { whyRunning } from '../../source/policies/explain-run.ts';
import { NO_NEEDS } from '../../source/replay/counter-samples.ts';
import { History } from '../../source/replay/history.ts';
import { previousStepTime, seekAll, stepAll } from '../../source/replay/lockstep.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';
import { tapeLength } from '../../source/timeline/tape.ts';
import { anyMachine, anyScenario, anyTree, POLICY_SPECS, seeded } from '../support/arbitraries.ts';
import { equalJobs, scenarioOf, simulateCpus, specOf, stripsOf, TRIO } from '../support/simulate.ts';

const workloadOf = (source) => toWorkload(scenarioOf(source));
const historyOf = (policy, source) => new History(workloadOf(source), CATALOG.prepare(specOf(policy)));

const view = (run) => ({
  now: run.now,
  changes: run.changes,
  why: run.runningJobs.map((job) => whyRunning(job, run)),
  totals: totalsOf(run),
  jobs: run.jobs.map((job) => jobMetrics(run, job)),
  groups: run.groupEntities.map((group) => groupMetrics(run, group)),
});

test.each(POLICY_SPECS)('under %s, any route to an instant ends where a fresh run does', (policy) => {
  const times = fc.array(fc.nat(6000), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.oneof(anyScenario, anyTree, anyMachine, anyMachine), times, (source, [first, edit, back, last]) => {
      const history = historyOf(policy, source);
      history.seek(first);
      const groups = source.groups && [...source.groups, { name: 'new', group: 'g0', nice: 0, quota: 3 }];
      const edited = {
        ...source,
        groups,
        jobs: [...source.jobs, { name: 'N', group: groups && 'new', nice: 1, arrive: edit, run: 5, sleep: 9 }],
      };
      history.changeWorkload(workloadOf(edited), edit);
      history.seek(back);
      history.seek(last);
      history.setNeeds({ ...NO_NEEDS, trackMs: 2500 });
      if (history.rewindIfUnrecorded()) history.seek(last);

      checkInvariants(history.simulation);

      const { run: fresh, strips } = simulateCpus(policy, edited, last);
      const from = Math.max(0, last - 2500);
      expect(stripsOf(history.track(from))).toEqual(strips.map((strip) => strip.slice(from)));
      expect(view(history.simulation)).toEqual(view(fresh));
    }),
    seeded(20),
  );
});

test('a job added at the very instant of a checkpoint is still there after a step back', () => {
  const history = historyOf('stride', TRIO);
  // Halfway to 3000 there is a checkpoint that a replay will not save again, and so would not hide if it went stale.
  history.seek(3000);
  history.seek(1500);
  expect(history.checkpoints.latestAtOrBefore(1500).now).toBe(1500);
  history.changeWorkload(workloadOf([...TRIO, { name: 'D', arrive: 1500 }]), 1500);
  history.seek(1506);
  history.seek(1505);
  // It joined at pass 0, so all five ms were its own.
  expect(history.simulation.jobs[3]).toMatchObject({ state: 'runnable', cpuTime: 5 });
});

test('after a million ticks, a step back replays at most 2048, and the history is bounded', () => {
  const history = historyOf('lottery', TRIO);
  for (let time = 500; time <= 1_000_000; time += 500) history.seek(time);
  expect(history.checkpoints.count).toBeLessThanOrEqual(32);
  expect(history.tape.from).toBe(1_000_000 - tapeLength(1));
  expect(history.seek(999_999, { budget: 2048 })).toBe(true);

  const oneJump = historyOf('lottery', TRIO);
  oneJump.seek(1_000_000);
  expect(oneJump.seek(999_999, { budget: 2048 })).toBe(true);
});

test('a crowded run keeps at most 200,000 job records', () => {
  const history = historyOf('cfs', [{ name: 'w', count: 50_000 }]);
  for (let time = 200_000; time <= 1_600_000; time += 200_000) history.seek(time);
  expect(history.checkpoints.count).toBe(4);
});

test('stepping back visits the instants that stepping forward did, also where nothing is decided for long', () => {
  const jobs = [...equalJobs(1), { name: 'B', arrive: 3300, work: 30 }];
  const histories = ['linux-cfs', 'eevdf'].map((policy) => historyOf(policy, jobs));
  const stops = Array.from({ length: 24 }, () => {
    const { now } = histories[0].simulation;
    stepAll(histories, Infinity);
    return now;
  });
  expect(stops.slice(0, 5)).toEqual([0, 1000, 2000, 3000, 3300]);
  for (const stop of stops.reverse()) {
    expect(previousStepTime(histories)).toBe(stop);
    seekAll(histories, stop);
  }
});
