import { describe, expect, test } from 'vitest';
import answers from '../fixtures/homework-answers.json';
import { cli, json } from '../support/cli.ts';

const words = (text) => text.split('\n').map((line) => line.trim().split(/\s+/).join(' '));

describe('trace', () => {
  test("with no arguments, its first rows are the book's figure 9.3", () => {
    expect(words(cli('trace').stdout).slice(0, 10)).toEqual([
      'time pass(A) pass(B) pass(C) runs',
      '0 0 0 0 A',
      '1 100 0 0 B',
      '2 100 200 0 C',
      '3 100 200 40 C',
      '4 100 200 80 C',
      '5 100 200 120 A',
      '6 200 200 120 C',
      '7 200 200 160 C',
      '8 200 200 200 A',
    ]);
  });

  test('it has a row to each decision, not to each tick', () => {
    expect(cli('trace --policy cfs --job A --job B --duration 72 --format csv').stdout).toBe(
      'time,vruntime(A),vruntime(B),runs\n0,0,0,A\n24,24,0,B\n48,24,24,A\n',
    );
  });

  test('--explain adds the reason, and how a newcomer was placed', () => {
    expect(words(cli('trace latecomer --explain').stdout)[81]).toBe(
      '80 2000 2000 2000 0 D D joined at 80 ms with pass 0, as all new jobs do. D runs: its pass 0 is the lowest (next is A, 2000). 0 + 100 = 100.',
    );
  });

  /** The part of a worksheet that is to be filled in, below what is given. */
  const rowsOf = (worksheet) => worksheet.split('\n\n').at(-1);

  test("--blank gives the book's tickets and strides, and the rules that figure 9.3 follows from", () => {
    expect(words(cli('trace --duration 9 --blank').stdout)).toEqual(
      expect.arrayContaining([
        'stride: the lowest pass runs.',
        '- quantum=1: the length of a turn, in ms',
        '- tie=first: a tie goes to the job that is listed first',
        'job tickets stride',
        'A 100 100',
        'B 50 200',
        'C 250 40',
      ]),
    );
  });

  test('--blank gives all else that bears on the answer, in every format', () => {
    const jobs = '--group g:quota=2,period=5 --job A:group=g,priority=3,work=7 --job B:arrive=2,run=4,2,sleep=1';
    const sheet = (format) =>
      cli(`trace --blank --policy priority:aging=4 ${jobs} --event B:at=9,do=kill --duration 12 --format ${format}`)
        .stdout;
    expect(words(sheet('text'))).toEqual(
      expect.arrayContaining([
        'job in priority arrive work run sleep quota',
        'g/ 2 in every 5',
        'A g 3 0 7',
        'B 0 2 4, 2 1',
      ]),
    );
    expect(sheet('markdown')).toContain('| A | g | 3 | 0 | 7 |  |  |  |');
    expect(sheet('csv')).toContain('job A, in g, priority 3, arrive 0, work 7');
    for (const format of ['text', 'markdown', 'csv']) expect(sheet(format)).toMatch(/aging=4.*At 9 ms, B is killed\./s);
  });

  test('--blank keeps only the starting counters, and the tickets held and drawn', () => {
    expect(words(rowsOf(cli('trace --blank --duration 2').stdout)).slice(1, 3)).toEqual([
      '0 0 0 0 ____',
      '1 ____ ____ ____ ____',
    ]);
    // Seed 0 gives 0.8444 and 0.7580, of 400 tickets.
    expect(rowsOf(cli('trace --blank --duration 2 --policy lottery --format markdown').stdout)).toBe(
      `| time | tickets(A) | tickets(B) | tickets(C) | ticket | runs |
| ---: | ---: | ---: | ---: | ---: | --- |
| 0 | 0..99 | 100..149 | 150..399 | 337 |  |
| 1 | 0..99 | 100..149 | 150..399 | 303 |  |
`,
    );
  });

  test("--blank keeps a latecomer's pass if it was given", () => {
    expect(words(rowsOf(cli('trace --job A --job B:arrive=1,pass=300 --duration 2 --blank').stdout))[2]).toBe(
      '1 ____ 300 ____',
    );
  });

  test('several policies make one CSV table', () => {
    expect(cli('trace --job A --duration 1 --policy stride --policy eevdf --format csv').stdout).toBe(
      'policy,time,pass(A),vruntime(A),deadline(A),V,runs,kernel\nstride,0,0,,,,A,\neevdf,0,,0,1.4,0,A,6.12\n',
    );
  });
});

describe('homework', () => {
  test.each(answers)("$args gives the script's answers", ({ args, jobs, draws }) => {
    expect(json(`homework ${args} -c`)).toEqual({ jobs, draws });

    const text = words(cli(`homework ${args} -c`).stdout);
    const rows = text
      .filter((line) => /^(\d+ ){5}\d+$/.test(line))
      .map((line) => line.split(' ').slice(1, 5).map(Number));
    expect(rows).toEqual(draws.map(({ random, total, ticket, job }) => [random, total, ticket, job]));
    expect(text.slice(-1 - jobs.length, -1)).toEqual(jobs.map(({ finish }, id) => `${id} ${finish}`));

    const numbers = words(cli(`homework ${args}`).stdout)
      .filter((line) => /^\d+$/.test(line))
      .map(Number);
    expect(numbers).toHaveLength(jobs.reduce((sum, job) => sum + job.length, 0));
    expect(numbers.slice(0, draws.length)).toEqual(draws.map(({ random }) => random));
  });

  test("--seeds gives the script's mean of first finish / last finish", () => {
    const line = 'homework -l 100:100,100:100 -q 9 --seeds 100';
    expect(json(line).finishRatio.mean).toBeCloseTo(0.8442, 4);
    expect(cli(line).stdout).toMatch(/first finish \/ last finish +0\.8442 /);
  });

  test('--seeds makes the random jobs afresh for each seed', () => {
    const ratios = [1, 2].map((seed) => {
      const finishes = json(`homework -s ${seed} -c`).jobs.map(({ finish }) => finish);
      return Math.min(...finishes) / Math.max(...finishes);
    });
    expect(json('homework -s 1 --seeds 2').finishRatio.mean).toBeCloseTo((ratios[0] + ratios[1]) / 2, 8);
  });

  test('a long table has every draw, the same in text as in JSON', () => {
    const line = 'homework -l 9000:1000000000,3000:1000000000,5:1000000000 -c';
    const rows = words(cli(line).stdout).filter((text) => /^(\d+ ){5}\d+$/.test(text));
    expect(rows.map((row) => row.split(' ').slice(0, 5).join(' '))).toEqual(
      json(line).draws.map(({ random, total, ticket, job }, time) => [time, random, total, ticket, job].join(' ')),
    );
    expect(rows).toHaveLength(12_005);
  });

  test.each([
    ['-m 1', 'draws again for ever'],
    ['-T 1', 'draws again for ever'],
    ['-l 5:0', 'job 0: tickets: with 0, the job could never win'],
    ['-q 0', 'no job would ever get any CPU'],
    ['-l 5', 'Write length:tickets'],
  ])('%s is refused with the reason', (args, reason) => {
    expect(cli(`homework ${args}`)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(reason) });
  });

  test("where the script's draw cannot reach some tickets, it gives that answer and warns", () => {
    const { stdout, stderr, status } = cli('homework -l 20:1000001,20:1000001 -c --format json');
    expect([status, JSON.parse(stdout).jobs.map((job) => job.finish)]).toEqual([0, [20, 40]]);
    expect(stderr).toContain('cannot win');
    expect(cli('homework -l 2:1000000,2:1 -c').stderr).toBe('');
  });
});

describe('fairness', () => {
  test.each([10, 100])('first / last finish agrees with the closed form at R = %i', (work) => {
    const [{ finishRatio }] = json(
      `fairness --policy lottery --seeds 4000 --job A:tickets=100,work=${work} --job B:tickets=100,work=${work}`,
    ).runs;
    // C(2R, R) / 4^R, as a product.
    const central = Array.from({ length: work }, (_, k) => (2 * k + 1) / (2 * k + 2)).reduce((a, b) => a * b);
    expect(Math.abs(finishRatio.mean - (1 - central))).toBeLessThan((3 * finishRatio.spread) / Math.sqrt(4000));
  });

  test("lottery's error grows as a random walk's does, and stride's stays within a quantum", () => {
    const [lottery, stride] = json(
      'fairness --policy lottery --policy stride --seeds 2000 --job A --job B --duration 1000',
    ).runs;
    const { time, mean } = lottery.error.at(-1);
    expect(mean / Math.sqrt(time / (2 * Math.PI))).toBeCloseTo(1, 1);
    expect(Math.max(...stride.error.map(({ max }) => max))).toBeLessThanOrEqual(1);
    expect([lottery.seeds, stride.seeds, stride.finishRatio]).toEqual([2000, 1, null]);
  });

  test('from a negative seed, no stream is counted twice', () => {
    const from = (seed) => json(`fairness --policy lottery --seed=${seed} --seeds 3`);
    expect(from(-1)).toEqual(from(1));
  });

  test('it has a plot and a CSV table', () => {
    expect(cli('fairness --policy lottery --job A:work=100 --job B:work=100').stdout).toMatchSnapshot();
    const rows = cli('fairness --duration 8 --policy stride --format csv').stdout.trimEnd().split('\n');
    // After 1 ms A is 0.75 ahead; after a whole cycle nobody is.
    expect([rows[1], rows[8]]).toEqual(['stride,1,1,0.75,0,0.75,0.75,,', 'stride,1,8,0,0,0,0,,']);
  });
});
