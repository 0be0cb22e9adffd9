import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { enclosingGroups, throttledBy } from '../../source/engine/groups/hierarchy.ts';
import { isGroupId } from '../../source/engine/ids.ts';
import { resultOf, wholeTrack } from '../../source/headless/play-track.ts';
import { createRunConfig } from '../../source/headless/run-config.ts';
import { Lanes } from '../../source/timeline/lanes.ts';
import { anyMachine, anyScenario, anyTree, seeded } from '../support/arbitraries.ts';
import { scenarioOf, segmentsOf, simulate, simulateCpus, specOf, start, stripsOf } from '../support/simulate.ts';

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

/** What a lane should show of the present instant. */
function laneOf(run, id) {
  const entity = run.entity(id);
  const copies = isGroupId(id) ? run.entitiesOf(entity) : [entity];
  const share = Number(copies.some((copy) => run.isRunning(copy)));
  if (copies.some((copy) => copy.state === 'runnable' && !throttledBy(copy))) return `${share} runnable`;
  const isBelow = (group) => enclosingGroups(group).some((above) => copies.includes(above));
  const holdsThrottled = run.cpus.some((cpu) => cpu.groupEntities.some((g) => g.quota.isThrottled && isBelow(g)));
  if (holdsThrottled || copies.some(({ state }) => state === 'runnable')) return `${share} throttled`;
  return `${share} ${isGroupId(id) ? 'empty' : entity.state}`;
}

test.each(['stride', 'eevdf'])(
  'under %s, the past that a track gives of each CPU and lane is what the run had',
  (policy) => {
    const ruler = { start: 0, scale: 1, columns: 200 };
    fc.assert(
      fc.property(fc.oneof(anyTree, anyMachine, anyMachine), (source) => {
        const track = wholeTrack(
          createRunConfig(scenarioOf({ ...source, duration: 200 }), []),
          CATALOG.prepare(specOf(policy)),
        );
        const ids = [...track.jobs, ...track.groups].map(({ id }) => id);
        const lanes = new Lanes(track, ids, ruler);
        const cells = ids.map((id) => lanes.cells(id).map(({ share, state }) => `${share} ${state}`));
        const expected = ids.map(() => []);
        for (const run = start(policy, source); run.now < 200; run.step())
          for (const [index, id] of ids.entries()) expected[index].push(laneOf(run, id));
        expect(cells).toEqual(expected);
        expect(stripsOf(track)).toEqual(simulateCpus(policy, source, 200).strips);
      }),
      seeded(90),
    );
  },
);
