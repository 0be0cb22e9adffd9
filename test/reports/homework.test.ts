import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complete } from '../../source/headless/play.ts';
import { createHomework, homeworkScenario } from '../../source/reports/homework/exercise.ts';
import { playHomework } from '../../source/reports/homework/play-homework.ts';
import { seeded } from '../support/arbitraries.ts';
import { advance, runOf } from '../support/simulate.ts';

const upTo = (min, max) => fc.integer({ min, max }).map(String);

test('the answers to the homework are the schedule that --watch shows', () => {
  const anyFlags = fc.record({
    seed: upTo(-5, 1000),
    jobs: upTo(1, 9),
    maxlen: upTo(2, 30),
    maxticket: fc.constantFrom('2', '100', '3000000'),
    quantum: upTo(1, 7),
  });
  fc.assert(
    fc.property(anyFlags, (flags) => {
      const homework = createHomework(flags);
      const answers = [];
      const add = ({ job }) => answers.push(...Array(homework.quantum).fill(String(job)));
      const finishes = complete(playHomework(homework, () => {}, { add, take: () => '' }));

      const scenario = homeworkScenario(homework);
      const run = runOf(scenario, scenario.policies[0]);
      expect(advance(run, answers.length)).toEqual(answers);
      expect([run.allExited, run.jobs.map(({ leftAt }) => leftAt)]).toEqual([true, finishes]);
    }),
    seeded(150),
  );
});
