// No row that could be a job is dropped without a true note.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seeded } from '../support/arbitraries.ts';
import { table } from '../support/tables.ts';

/** The jobs' names, and the remarks that are about lines. */
function read(text, columns?: string) {
  const { scenario, remarks } = table(text, columns);
  return [scenario.jobs.map(({ name }) => name).join(), remarks.filter((remark) => /\blines? \d/.test(remark))];
}

const HEAD = 'name,arrival,burst\n';
const NOTES = 'name,arrival,burst,notes\n';
const COMMENTED_OUT = 'is commented out. A name that starts with # or // needs quotes';
const skipped = (line, reason) => `skipped line ${line}, because it ${reason}.`;

describe('quotes and comments', () => {
  test.each([
    [`${NOTES}A,0,5,"see\n// old"\nB,1,3,plain\nC,2,4,"z"\nD,2,4,z`, 'A,B,C,D'],
    [`${NOTES}A,0,5,"see\n# old\n\n---\n#"\nB,1,3,"z"`, 'A,B'],
    [`${HEAD}A,0,5\n"#B",1,3\n"// C",2,4`, 'A,#B,// C'],
    ['name,group\nA,web\n"#B",web', 'A,#B'],
    [`${NOTES}A,0,5,x\n# the 3.5" disk,"odd\nB,1,3,x\n  // "odd\nC,2,4,"z"`, 'A,B,C'],
    [`"# lab 3, part a",,\n${HEAD}A,0,5\n"# lab 3"," part b",""\n"#later",,\n"# two\nlines",,\nB,1,3`, 'A,B'],
    [`${NOTES}A, 0, 5, "x, y"\nB, 1, 3, "\nC, 2, 4, z`, 'A,B,C'],
    [`${NOTES}A, 0, 5, "two\nlines, here" \nB, 1, 3, x`, 'A,B'],
    ['name,tickets\nS,\nT,5', 'S,T'],
    [
      `${HEAD}${[...'abcdefghijkl'].map((id) => `"x: ${id}",0,1\n`).join('')}`,
      [...'abcdefghijkl'].map((id) => `x: ${id}`).join(),
    ],
  ])('%j has the jobs %s', (text, names) => {
    expect(read(text)).toEqual([names, []]);
  });

  test('a name keeps a line that starts like a comment', () => {
    expect(read(`${HEAD}"A\n# one",0,5`)).toEqual(['A # one', []]);
  });

  test.each([
    [`${HEAD}A,0,5\n#B,1,3`, 3, COMMENTED_OUT],
    [`${HEAD}// "B, b",1,3\nA,0,5`, 2, COMMENTED_OUT],
    ['name arrival burst\nA 0 5\n# B 1 3\n# lab 3 ends here', 3, COMMENTED_OUT],
    ['# name,arrival,burst\n#B,1,3\nA,0,5', 2, COMMENTED_OUT],
    ['name,group\nA,web\n#B,web', 3, COMMENTED_OUT],
    [`Lab 3,,\nB,1,3\n${HEAD}A,0,5`, 2, 'is above the headings'],
    [`slice-1,1,3\n${HEAD}A,0,5`, 1, 'is above the headings'],
    [`${HEAD}A,0,5\n,1,3`, 3, 'has no name'],
  ])('%j skips line %i, which %s', (text, line, reason) => {
    expect(read(text)).toEqual(['A', [skipped(line, reason)]]);
  });

  test.each([
    [`${NOTES}A,0,5,"see\nB,1,3,plain\nC,2,4,"z"\nD,2,4,z`, 'A,D', 'lines 3 and 4'],
    [`${NOTES}A,0,5,x\n"# see\nB,1,3,z"\nD,2,4,z`, 'A,D', 'line 4'],
    [`${HEAD}"A,0,5\nB",1,3`, 'A,0,5 B', 'line 3'],
    ['name,arrival,burst,"notes\nA,0,5,z"\nD,2,4,z', 'D', 'line 2'],
  ])('jobs that a stray quote swallows are told of: %j', (text, names, lines) => {
    expect(read(text)).toEqual([names, [expect.stringMatching(`^skipped ${lines}, .* inside a quoted cell`)]]);
  });

  test('comments in quotes do not count towards the limit on rows', () => {
    expect(read(`name,work\nA,1\n${'"# no job",\n'.repeat(101_000)}B,2`)).toEqual(['A,B', []]);
  });
});

describe('separators', () => {
  test('a space may come before a quote', () => {
    const row = '"P1", 0, 6, "1,024"';
    const job = { name: 'P1', arrive: 0, work: 6 };
    expect(table(`name, arrival, burst, memory\n${row}`).scenario.jobs).toEqual([job]);
    expect(table(`name, arrival, burst, tickets\n${row}`).scenario.jobs).toEqual([{ ...job, tickets: 1024 }]);
    expect(table(row, 'name,arrive,work,tickets').scenario.jobs).toEqual([{ ...job, tickets: 1024 }]);
  });

  test.each(['name;tickets\nA;1,024', 'name,burst (s)\nA,"1,024"'])('the comma in %j may be a decimal one', (text) => {
    expect(() => table(text)).toThrow('is ambiguous');
  });

  const rowsWith = (cell) => Array.from({ length: 30 }, (_, id) => `j${id},0,${id + 1},${cell}\n`).join('');
  const works = Array.from({ length: 30 }, (_, id) => id + 1);

  test.each(['"batch; 1"', ' "a | 1 | b"', '"a\t1"', '"a\n1; 2\n3; 4"'])('%j separates nothing', (cell) => {
    for (const text of [NOTES + rowsWith(cell), rowsWith(cell)])
      expect(table(text, 'name,arrive,work,-').scenario.jobs.map(({ work }) => work)).toEqual(works);
  });

  test('below headings, a semicolon needs no quotes', () => {
    expect(table(NOTES + rowsWith('batch; 1')).scenario.jobs.map(({ work }) => work)).toEqual(works);
  });
});

describe('footers', () => {
  // The arrivals sum to 3, and the bursts to 16.
  const JOBS = `${HEAD}A,0,5\nB,1,3\nC,2,8\n`;

  test.each([
    ['sum,3,16', 'total'],
    ['Total,0,16', 'total'],
    ['Total,3 jobs,16', 'total'],
    ['Total:,-,16 ms', 'total'],
    ['Grand total,,0.016s', 'total'],
    ['Average,1,5.33', 'average'],
    ['Mean (ms),1.000,5.333', 'average'],
    ['avg,1,5', 'average'],
    ['avg,"1,0","5,3"', 'average'],
    ['Max,2,8', 'maximum'],
    ['Minimum,0,3', 'minimum'],
    ['Median,1,5', 'median'],
    ['Count,3,3', 'count'],
  ])('%s is the %s', (row, noun) => {
    expect(read(JOBS + row)).toEqual(['A,B,C', [skipped(5, `holds the ${noun} of the rows above`)]]);
  });

  test.each([
    ['sum,2,4', 'total'],
    ['sum,3,15', 'total'],
    ['Total,,17', 'total'],
    ['mean,1,6', 'average'],
    ['Max,2,7', 'maximum'],
    ['Max,0,8', 'maximum'],
    ['max,,', 'maximum'],
  ])('%s is a job, and not the %s', (row, noun) => {
    const [name] = row.split(',');
    expect(read(JOBS + row)).toEqual([
      `A,B,C,${name}`,
      [`line 5 is read as a job. It says "${name}", but does not hold the ${noun} of the rows above.`],
    ]);
  });

  test.each([
    'slice-1,1,3',
    'slice-1,,3',
    'slice 1,1,3',
    'quantum-job,1,3',
    'quantum,1,3',
    'page,1,3',
    'throughput,1,3',
    'tq,1,3',
    'sum-1,3,16',
  ])('%s is a job', (row) => {
    const names = `A,B,C,${row.split(',')[0]}`;
    expect(read(JOBS + row)).toEqual([names, []]);
    expect(read(JOBS.replace(HEAD, '') + row, 'name,arrive,work')).toEqual([names, []]);
  });

  test.each([
    ['Average waiting time,4.5,', 'is named as a result of a run'],
    ['Throughput,,0.19', 'is named as a result of a run'],
    ['Page,2,', 'does not fill the columns as the jobs do'],
    ['Total,16', 'does not fill the columns as the jobs do'],
    ['Average,0.5,4.25', 'does not fill the columns as the jobs do'],
    ['Total,,', 'does not fill the columns as the jobs do'],
  ])('%s is no job', (row, reason) => {
    expect(read(JOBS + row)).toEqual(['A,B,C', [skipped(5, reason)]]);
  });

  test.each(['Quantum,4,', 'Time slice (ms),,4', 'Quantum for part b,4,', 'q = 4', 'Quantum-4'])(
    '%s sets a quantum',
    (row) => {
      expect(read(JOBS + row)).toEqual(['A,B,C', [expect.stringContaining('line 5 sets a quantum')]]);
    },
  );

  test('columns of answers decide only if there is nothing else', () => {
    const jobs = 'name,burst,waiting time\nA,5,0\nB,3,5\n';
    expect(read(`${jobs}Total,8,2.5`)).toEqual(['A,B', [skipped(4, 'holds the total of the rows above')]]);
    expect(read(`${jobs}Average,,2.5`)).toEqual(['A,B', [skipped(4, 'holds the average of the rows above')]]);
    expect(read(`${jobs}Average,,9`)[0]).toBe('A,B');
    expect(read(`${jobs}Total,7,5`)[0]).toBe('A,B,Total');
  });

  test('a summary counts a job that is named like one, but not another summary', () => {
    expect(read(`${JOBS}sum,2,4\nTotal,5,20\nMax,2,8`)[0]).toBe('A,B,C,sum');
  });

  test('a label is found wherever the names are, but is not looked for beside a name', () => {
    const total = [skipped(4, 'holds the total of the rows above')];
    expect(read('burst,name\n5,A\n3,B\n8,Total')).toEqual(['A,B', total]);
    expect(read('id,name,burst\n1,A,5\n2,B,3\nTotal,,8')).toEqual(['A,B', total]);
    expect(read('user,name,burst\nada,A,5\nmax,B,5')).toEqual(['A,B', []]);
  });

  test('a row that has a name but no id is a job', () => {
    expect(read('id,name,burst\n1,A,5\n,B,3')).toEqual(['A,B', []]);
  });

  test('in a table without numbers, a job may have any name', () => {
    expect(read('name,group\nA,web\nsum,web')[0]).toBe('A,sum');
  });
});

test('whatever its name, a row of a job is either read or named in a note', () => {
  const name = fc.constantFrom(
    ...'A,sum,Total,max,count,avg,page,slice,slice-1,tq,Time quantum,#B,#1,// C,s,x y'.split(','),
  );
  const row = fc.record({ name, isQuoted: fc.boolean(), arrive: fc.nat(3), work: fc.integer({ min: 1, max: 4 }) });
  fc.assert(
    fc.property(
      fc.uniqueArray(row, { selector: (each) => each.name, maxLength: 3 }),
      fc.constantFrom(',', ', ', ';', '\t', ' | '),
      (rows, separator) => {
        const cells = rows.map((each) => [each.isQuoted ? `"${each.name}"` : each.name, each.arrive, each.work]);
        const lines = [['name', 'arrival', 'burst'], ['first', 0, 2], ...cells].map((each) => each.join(separator));
        const { scenario, remarks } = table(lines.join('\n'));
        for (const [index, { name, arrive, work }] of rows.entries()) {
          const isTold = remarks.some((remark) => new RegExp(`^skipped [^b]*\\b${index + 3}\\b`).test(remark));
          expect(scenario.jobs.filter((job) => job.name === name)).toEqual(isTold ? [] : [{ name, arrive, work }]);
        }
      },
    ),
    seeded(1000),
  );
});

test('a total that takes in the footer above it is no job either', () => {
  const { scenario } = table('name,arrival,burst\nA,0,5\nB,1,3\nMax,1,5\nTotal,2,13');
  expect(scenario.jobs.map(({ name }) => name)).toEqual(['A', 'B']);
});

test('100% is the total of percentages that were rounded, and of no others', () => {
  const jobCount = (share) =>
    table(`job,tickets\nA,${share}%\nB,${share}%\nC,${share}%\nTotal,100%`).scenario.jobs.length;
  expect([jobCount(33), jobCount(20)]).toEqual([3, 4]);
});
