import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { groupMetrics, jobMetrics, totalsOf } from '../../source/engine/metrics/metrics.ts';
import { anyMachine, EXAMPLE_SPECS, POLICY_SPECS, seeded } from '../support/arbitraries.ts';
import { paperRunOnCpus } from '../support/paper/cpus.ts';
import { recount } from '../support/recount.ts';
import { simulateCpus, specOf, start } from '../support/simulate.ts';

const MS = 250;

const nearly = (metrics, key) => ({ ...metrics, [key]: expect.closeTo(metrics[key], 8) });

test.each(POLICY_SPECS.filter((policy) => /^(stride|cfs)(?!.*longest-wait)/.test(policy)))(
  'on several CPUs, %s makes the same schedule as the rules done in exact fractions',
  (policy) => {
    const spec = specOf(policy);
    fc.assert(
      fc.property(anyMachine, (source) => {
        const { run, strips } = simulateCpus(policy, source, MS);
        expect(strips).toEqual(paperRunOnCpus(spec.name, CATALOG.optionsOf(spec), run.workload, MS));
      }),
      seeded(50),
    );
  },
);

test.each([...POLICY_SPECS, ...EXAMPLE_SPECS])(
  'on several CPUs, the counts and the metrics under %s agree with their definitions',
  (policy) => {
    fc.assert(
      fc.property(anyMachine, (source) => {
        const run = start(policy, source);
        const { jobs, groups, totals } = recount(run, MS);
        expect(run.fault).toBeUndefined();
        expect(run.jobs.map((job) => jobMetrics(run, job))).toMatchObject(jobs.map((job) => nearly(job, 'fair')));
        expect(run.groupEntities.map((group) => groupMetrics(run, group))).toMatchObject(
          groups.map((group) => nearly(group, 'fair')),
        );
        expect(totalsOf(run)).toMatchObject(nearly(totals, 'worstUnfairness'));
      }),
      seeded(25),
    );
  },
);
