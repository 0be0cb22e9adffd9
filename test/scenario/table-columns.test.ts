// What a table's columns are taken to mean: whose the weights are, and which `--columns` are offered.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seeded } from '../support/arbitraries.ts';
import { cli } from '../support/cli.ts';
import { table } from '../support/tables.ts';

describe('where a row is a container', () => {
  test.each([
    ['container,shares\nweb,1024\nworker,512', { 'web.1': 200, 'worker.1': 100 }],
    ['Container name,cpu.shares\nweb,1024\nworker,512', { 'web.1': 200, 'worker.1': 100 }],
    ['cgroup,cpu.weight\nweb,200\nworker,100', { 'web.1': 200, 'worker.1': 100 }],
    ['cgroup,weight,count\nweb,200,2\nworker,100,', { 'web.1.1': 100, 'web.1.2': 100, 'worker.1': 100 }],
    ['container,shares\nweb,1024\nworker,512\nweb,', { 'web.1': 100, 'worker.1': 100, 'web.2': 100 }],
    ['container,shares,work\nweb,1024,20\nworker,512,900', { 'web.1': 20, 'worker.1': 280 }],
    ['container,shares\nweb,1024\n,512', { 'web.1': 200, P2: 100 }],
    ['[{"container":"web","shares":2},{"container":"db","shares":1}]', { 'web.1': 200, 'db.1': 100 }],
  ])('%j shares 300 ms by its weights, with no note', (input, expected) => {
    const { stdout, stderr } = cli('run - --duration 300 --format json', { input });
    const cpu = Object.fromEntries(JSON.parse(stdout).runs[0].jobs.map((job) => [job.name, job.cpu]));
    expect([cpu, stderr]).toEqual([expected, '']);
  });

  test("a nice value is the group's too", () => {
    expect(table('cgroup,nice\nweb,-5').scenario.groups).toEqual([{ name: 'web', nice: -5 }]);
  });

  test("a job keeps its number if its group's name would not do", () => {
    const { jobs } = table(`container,shares\n${'f'.repeat(64)},1\na,2\na.1,3`).scenario;
    expect(jobs.map(({ name }) => name)).toEqual(['P1', 'P2', 'a.1.1']);
  });

  test('a total needs no label', () => {
    expect(table('container,shares\nweb,1024\nworker,512\n,1536')).toMatchObject({
      scenario: { jobs: { length: 2 } },
      remarks: ['skipped line 4, because it holds the total of the rows above.'],
    });
    expect(table('container,burst\nweb,5\n,5').scenario.jobs.map(({ name }) => name)).toEqual(['P1', 'P2']);
  });

  test.each([
    ['cgroup,cpu.weight\nweb,200\nweb,100', ':3: column "cpu.weight": "web" has another weight above.'],
    ['cgroup,cpu.weight\nweb,200\n,100', ':3: column "cpu.weight": only a group can have a cpu.weight'],
    ['cgroup,cpu.weight\nweb,20000', ':2: column "cpu.weight": "20000" is out of range.'],
    ['cgroup,cpu.weight,nice\nweb,200,1', 'nice and cpu.weight both set the weight.'],
  ])('%j is refused', (text, message) => {
    expect(() => table(text)).toThrow(message);
  });
});

test.each([
  ['name,container,shares\nA,web,4\nB,web,2\nC,db,1', []],
  ['name,container,shares\nA,web,4\nB,web,4\nC,db,1', [expect.stringContaining('"--columns -,group,tickets"')]],
  ['container,shares\nweb,4\nweb,2\ndb,1', [expect.stringContaining('the rows of one group differ in weight')]],
])("in %j the weights are the jobs'", (text, expected) => {
  const { scenario, remarks } = table(text);
  expect(scenario.jobs.map(({ tickets }) => String(tickets))).toEqual(text.match(/\d/g));
  expect([scenario.groups, remarks]).toEqual([[{ name: 'web' }, { name: 'db' }], expected]);
});

describe('the --columns that are offered', () => {
  /** The flags in the error or in the remarks. */
  function offers(text): string[] {
    const flagsIn = (message) => [...message.matchAll(/"--columns (.*?)"/g)].map(([, flag]) => flag);
    try {
      return table(text).remarks.flatMap(flagsIn);
    } catch (error) {
      return flagsIn(error.message);
    }
  }

  test.each([
    ['1;0;5\n2;0;7\n3;1;2', 'name,arrive,work'],
    ['1,2,5\n2,1,7\n3,4,2', 'name,arrive,work'],
    ['0,0,5\n1,2,3\n2,2,3', 'name,arrive,work'],
    ['1,0,5,2\n2,1,3,1', 'name,arrive,work,tickets'],
    ['1,0,5,2\n2,1,3,0', 'name,arrive,work,nice'],
    ['0,5\n1,3\n2,8', 'arrive,work'],
    ['0,5,10\n1,3,20', 'arrive,work,tickets'],
    ['1,5\n2,3\n3,8', 'name,work'],
    ['1,6,0\n2,3,1\n3,4,2', 'name,work,arrive'],
    ['P1 6 1\nP2 3 2\nP3 4 5', 'name,work,arrive'],
    ['P1,6,2,0\nP2,3,1,4', 'name,work,tickets,arrive'],
    ['5\n3\n8', 'work'],
    ['1,Chrome,0,5,64,x\n2,Vim,1,3,32,x', '-,name,arrive,work,tickets,-'],
    ['P1,0,5,1.5\nP2,1,3,2.5', 'name,arrive,work,-'],
    ['A,0,5\nA,1,3', '-,arrive,work'],
    ['Tickets,Name,Ankunft,Dauer\n7,A,0,5\n9,B,1,3', 'tickets,name,arrive,work'],
    ['pid,burst,length,duration,arrival,ready\nA,1,2,3,4,5', 'name,work,-,-,arrive,-'],
    ['container,cpu.weight,quota\nweb,200,5', 'group,cpu.weight,-'],
  ])('for %j start with %s', (text, flag) => {
    expect(offers(text)[0]).toBe(flag);
  });

  test.each([
    ['1,0,2.5\n2,1,3.5', 'line 1 has a mistake: column 3 (work): "2.5" is a fraction'],
    ['0.5 3\n1.5 2', 'line 1 has a mistake: column 1 (arrive): "0.5" is a fraction'],
    ['P1,0,3\nP2,1,x', 'line 2 has a mistake: column 3 (work): cannot read "x".'],
    ['pid,burst,deadline\nP1,0,9', 'no policy here reads it. Also, line 2 has a mistake: column "burst"'],
  ])('for %j are none, and the message says why', (text, message) => {
    expect(offers(text)).toEqual([]);
    expect(() => table(text)).toThrow(message);
  });

  test('all work', () => {
    const heading = fc.constantFrom(
      ...'pid,name,arrival,ready,burst,length,start,time,priority,deadline,tickets,nice,container,cpu.weight,run,Dauer'.split(
        ',',
      ),
    );
    const cell = fc.oneof(
      { arbitrary: fc.nat(6).map(String), weight: 12 },
      { arbitrary: fc.constantFrom('25', '-3', '2.5', '-', 'A', 'B'), weight: 1 },
    );
    const tables = fc.integer({ min: 1, max: 5 }).chain((length) => {
      const rowOf = (each) => fc.array(each, { minLength: length, maxLength: length });
      return fc.tuple(fc.option(rowOf(heading), { freq: 2 }), fc.array(rowOf(cell), { minLength: 1, maxLength: 4 }));
    });
    let flagCount = 0;
    fc.assert(
      fc.property(tables, fc.constantFrom(...',; '), ([headings, rows], separator) => {
        const text = [headings ?? [], ...rows].map((cells) => cells.join(separator)).join('\n');
        for (const flag of offers(text)) {
          expect(() => table(text, flag)).not.toThrow();
          flagCount++;
        }
      }),
      seeded(1500),
    );
    expect(flagCount).toBeGreaterThan(100);
  });
});
