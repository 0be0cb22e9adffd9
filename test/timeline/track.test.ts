import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { throttledBy } from '../../source/engine/groups/hierarchy.ts';
import { isGroupId } from '../../source/engine/ids.ts';
import { checkInvariants } from '../../source/engine/invariants.ts';
import { resultOf, wholeTrack } from '../../source/headless/play-track.ts';
import { createRunConfig } from '../../source/headless/run-config.ts';
import { Lanes } from '../../source/timeline/lanes.ts';
import { anyScenario, anyTree, seeded } from '../support/arbitraries.ts';
import { scenarioOf, segmentsOf, simulate, specOf, start } from '../support/simulate.ts';

test.each(['stride:quantum=3000', 'eevdf'])(
  'under %s, the stretches of a long run join into its segments',
  (policy) => {
    fc.assert(
      fc.property(anyScenario, (source) => {
        const track = wholeTrack(
          createRunConfig(scenarioOf({ ...source, duration: 7000 }), []),
          CATALOG.prepare(specOf(policy)),
        );
        expect(resultOf(track).timeline).toEqual(
          segmentsOf(simulate(policy, source, 7000).order).map((segment) => ({ ...segment, cpu: 0 })),
        );
      }),
      seeded(20),
    );
  },
);

test('a track need not be simulated, nor its times whole', () => {
  // A runs from 0.5 to 2.75 and then sleeps. B, of three times its weight, waits until then.
  const track = {
    from: 0,
    to: 4,
    groups: [],
    cpus: 1,
    jobs: [
      { kind: 'job', id: 0, name: 'A', state: 'asleep', weight: 1, cpuId: 0 },
      { kind: 'job', id: 1, name: 'B', state: 'runnable', weight: 3, cpuId: 0 },
    ],
    segments: [
      { start: 0.5, end: 2.75, job: 0 },
      { start: 2.75, end: 4, job: 1 },
    ],
    changes: [{ at: 2.75, id: 0, kind: 'sleep', oldState: 'runnable', oldWeight: 1, cpu: 0 }],
  };
  const ruler = { start: 0, scale: 1, columns: 4 };
  const cells = new Lanes(track, [0], ruler).cells(0);
  expect(cells.map(({ share, state }) => `${share} ${state}`)).toEqual([
    '0.5 runnable',
    '1 runnable',
    '0.75 runnable',
    '0 asleep',
  ]);
});

test.each(['stride', 'eevdf'])(
  'under %s, the past that a track gives of groups and throttling is what the run had',
  (policy) => {
    const ruler = { start: 0, scale: 1, columns: 200 };
    fc.assert(
      fc.property(anyTree, (source) => {
        const track = wholeTrack(
          createRunConfig(scenarioOf({ ...source, duration: 200 }), []),
          CATALOG.prepare(specOf(policy)),
        );
        const ids = [...track.jobs, ...track.groups].map(({ id }) => id);
        const lanes = new Lanes(track, ids, ruler);
        const past = ids.map((id) => ({ id, cells: lanes.cells(id) }));
        for (const run = start(policy, source); run.now < 200; run.step()) {
          const wrong = past.filter(({ id, cells }) => {
            const member = run.entity(id);
            const { share, state } = cells[run.now];
            const expected = member.state === 'runnable' && throttledBy(member) ? 'throttled' : member.state;
            return share !== Number(run.isRunning(member)) || (!isGroupId(id) && state !== expected);
          });
          checkInvariants(run);
          expect(wrong).toEqual([]);
        }
      }),
      seeded(30),
    );
  },
);
