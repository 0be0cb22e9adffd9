import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { enclosingGroups } from '../../source/engine/groups/hierarchy.ts';
import { checkInvariants } from '../../source/engine/invariants.ts';
import { groupMetrics, jobMetrics, worstUnfairness } from '../../source/engine/metrics/metrics.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';
import { anyQuestion, anyTree, POLICY_SPECS, seeded } from '../support/arbitraries.ts';
import { paperRun } from '../support/paper/run.ts';
import { scenarioOf, segmentsOf, simulate, specOf } from '../support/simulate.ts';

const MS = 300;

const onPaper = (policy, source, ms = MS) => {
  const spec = specOf(policy);
  return paperRun(spec.name, CATALOG.optionsOf(spec), toWorkload(scenarioOf(source)), ms);
};

const longest = (flags) =>
  Math.max(0, ...segmentsOf(flags.map((flag) => (flag ? 'x' : '-'))).map(({ start, end }) => end - start));

test.each(POLICY_SPECS)('%s makes the same schedule as the rules done in exact fractions', (policy) => {
  fc.assert(
    fc.property(anyQuestion, (source) => {
      expect(simulate(policy, source, MS, checkInvariants).order.join('')).toBe(
        onPaper(policy, source)
          .map(({ job }) => job)
          .join(''),
      );
    }),
    seeded(),
  );
});

test.each(['lottery', 'stride', 'cfs', 'eevdf'])('under %s, every measure agrees with its definition', (policy) => {
  fc.assert(
    fc.property(anyQuestion, (source) => {
      const ticks = onPaper(policy, source);
      const order = ticks.map(({ job }) => job);
      const { run } = simulate(policy, source, MS, checkInvariants);
      let worst = 0;
      for (const job of run.jobs) {
        const { name } = job;
        let [fair, cpu] = [0, 0];
        for (const tick of ticks) {
          if (name in tick.shares) fair += tick.shares[name];
          cpu += Number(tick.job === name);
          worst = Math.max(worst, Math.abs(fair - cpu));
        }
        expect(jobMetrics(run, job)).toMatchObject({
          cpu,
          fair: expect.closeTo(fair, 9),
          response: cpu > 0 ? order.indexOf(name) - job.arrive : null,
          wait: ticks.filter((tick) => tick.job !== name && name in tick.shares).length,
          longestRun: longest(order.map((ran) => ran === name)),
          longestWait: longest(ticks.map((tick) => tick.job !== name && name in tick.shares)),
          ...(cpu === job.work && {
            finish: order.lastIndexOf(name) + 1,
            turnaround: order.lastIndexOf(name) + 1 - job.arrive,
          }),
        });
      }
      expect(run.accounting.switches).toBe(Math.max(0, segmentsOf(order).length - 1));
      expect(worstUnfairness(run)).toBeCloseTo(worst, 9);
    }),
    seeded(),
  );
});

test.each(POLICY_SPECS)(
  '%s does so in groups with quotas too, and their measures agree with their definitions',
  (policy) => {
    fc.assert(
      fc.property(anyTree, (source) => {
        const ticks = onPaper(policy, source, MS + 1);
        const { throttles } = ticks.pop();
        const total = (value) => ticks.reduce((sum, tick) => sum + value(tick), 0);
        const { run, order } = simulate(policy, source, MS, checkInvariants);
        expect(order.join('')).toBe(ticks.map(({ job }) => job).join(''));
        for (const job of run.jobs) {
          const isHeld = ({ throttled }) => enclosingGroups(job).some(({ name }) => throttled.includes(name));
          expect(jobMetrics(run, job)).toMatchObject({
            fair: expect.closeTo(
              total(({ shares }) => shares[job.name] ?? 0),
              9,
            ),
            wait: total((tick) => tick.job !== job.name && job.name in tick.shares),
            throttled: total((tick) => job.name in tick.shares && isHeld(tick)),
          });
        }
        for (const group of run.groupEntities) {
          const below = run.jobs.filter((job) => enclosingGroups(job).includes(group)).map(({ name }) => name);
          expect(groupMetrics(run, group)).toMatchObject({
            cpu: total(({ job }) => below.includes(job)),
            fair: expect.closeTo(
              total(({ groupShares }) => groupShares[group.name]),
              9,
            ),
            throttled: total(({ throttled }) => throttled.includes(group.name)),
            throttles: throttles[group.name],
          });
        }
      }),
      seeded(60),
    );
  },
);
