import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits, nextFreeName } from '../../source/replay/edits.ts';
import { formatScenario } from '../../source/scenario/format-scenario.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';
import { InputError } from '../../source/text/input-error.ts';
import { seeded } from '../support/arbitraries.ts';
import { equalJobs, read, scenarioOf } from '../support/simulate.ts';

test('a file of format 1 opens whole, and is written back as it was', () => {
  const file = readFileSync('test/fixtures/formats/version-1.yaml', 'utf8');
  expect(read(file)).toEqual({
    groups: [],
    title: 'Every key of format 1',
    description: 'Saved by schedtui: it must open, whole, in every later version.',
    policies: [
      { name: 'stride', options: { join: 'global', quantum: 2 } },
      { name: 'lottery', options: { draw: 'modulo', skip: 4 } },
      { name: 'eevdf', options: { slice: 1.5, hz: 1000 } },
    ],
    seed: 7,
    duration: 200,
    speed: 20,
    jobs: [
      { name: 'A', tickets: 100 },
      { name: 'no', nice: -5, arrive: 40, work: 300 },
      { name: '编译', run: 2, sleep: 20, slice: 0.5 },
      { name: 'w', count: 3 },
    ],
    events: [
      { at: 50, job: 'A', tickets: 300 },
      { at: 60, job: 'w2', nice: 3 },
      { at: 90, job: 'no', do: 'sleep' },
    ],
    notes: [{ at: 80, text: 'Add one, now.', press: 'a' }],
  });
  expect(formatScenario(read(file))).toBe(file);
});

test('so does one with groups', () => {
  const file = readFileSync('test/fixtures/formats/version-1-groups.yaml', 'utf8');
  expect(read(file)).toMatchObject({
    groups: [{ name: 'api', group: 'web', quota: 20, period: 50 }, { 'cpu.weight': 300 }, { nice: 5, quota: 'max' }],
    jobs: [{ group: 'api' }, { group: 'batch' }],
    events: [
      { group: 'web', 'cpu.weight': 100 },
      { group: 'api', quota: 'max' },
    ],
  });
  expect(formatScenario(read(file))).toBe(file);
});

test('any text survives saving and opening', () => {
  const text = fc.oneof(
    fc.string({ minLength: 1 }),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 5 }),
    fc.constantFrom('null', '~', '<<', '- a', '1e3'),
  );
  fc.assert(
    fc.property(text, (name) => {
      let scenario;
      try {
        scenario = scenarioOf({
          title: name,
          ...(name.length % 2 === 0
            ? { jobs: [{ name }], events: [{ at: 1, job: name, do: 'kill' }] }
            : {
                groups: [{ name }],
                jobs: [{ name: 'a job', group: name }],
                events: [{ at: 1, group: name, nice: 1 }],
              }),
          notes: [{ at: 1, text: name }],
        });
      } catch (error) {
        fc.pre(!(error instanceof InputError));
        throw error;
      }
      for (const path of ['run.yaml', 'run.json']) expect(read(formatScenario(scenario, path))).toEqual(scenario);
    }),
    seeded(2000),
  );
});

test('adding the first job with tickets leaves the default weight of the others alone', () => {
  const edited = applyEdits(scenarioOf(equalJobs(2)), [{ at: 5, job: { name: 'C', tickets: 10, arrive: 5 } }]);
  expect(toWorkload(edited).jobs.map((job) => job.weight)).toEqual([1024, 1024, 10]);
});

test('the next free name fills gaps, and goes on past Z', () => {
  const named = (names) => [...names].map((name) => ({ name }));
  expect([nextFreeName(named('ABD')), nextFreeName(named('ABCDEFGHIJKLMNOPQRSTUVWXYZ'))]).toEqual(['C', 'AA']);
});
