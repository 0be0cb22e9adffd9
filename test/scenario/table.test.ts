import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../source/text/input-error.ts';
import { seeded } from '../support/arbitraries.ts';
import { table } from '../support/tables.ts';

const MEANT = [
  { name: 'P1', arrive: 0, work: 6, tickets: 10 },
  { name: 'P2', arrive: 1, work: 3, tickets: 20 },
];
const CLEAN = 'pid,arrival,burst,tickets\nP1,0,6,10\nP2,1,3,20\n';
const ALL = 'name,arrive,work,tickets';

const sample = (name, columns) => table(readFileSync(`test/fixtures/tables/${name}`), columns, name);
const under = (headings, separator = ',') => CLEAN.replaceAll(',', separator).replace(/.*/, headings);

describe('the samples', () => {
  test.each(['aligned.txt', 'array.json', 'markdown.md', 'own-keys.csv', 'spreadsheet.csv', 'usual-headings.csv'])(
    '%s',
    (name) => {
      expect(sample(name)).toMatchObject({ scenario: { jobs: MEANT }, remarks: [] });
    },
  );

  test.each([
    [
      'no-headings.txt',
      `:2: this table has no headings that are known. Say what the columns are, in their order, as in "--columns ${ALL}".`,
    ],
    [
      'priority.csv',
      `:1: "priority" may mean tickets, nice or neither. Say which with "--columns ${ALL}" or "--columns name,arrive,work,-". If it is a rank, use --policy priority, or for another policy "--columns name,arrive,work,priority". If it is nice, line 3 has a mistake: column "priority": "20" is out of range.`,
    ],
  ])('%s asks for --columns, and reads with them', (name, message) => {
    expect(() => sample(name)).toThrow(name + message);
    expect(sample(name, ALL)).toMatchObject({ scenario: { jobs: MEANT }, remarks: [] });
  });

  test.each([
    ['rt-app.json', 'this is an rt-app workload, which is not read.'],
    ['ftrace.txt', 'this is an ftrace log, which is not read.'],
  ])('%s is named', (name, message) => {
    expect(() => sample(name)).toThrow(message);
  });
});

test.each(
  Object.entries({
    'with tabs': CLEAN.replaceAll(',', '\t'),
    'with tabs that only line it up': 'Process\t\tArrival\tBurst\t\tTickets\nP1\t0\t\t6\t10\nP2\t1\t3\t20\n',
    'with tabs above and spaces below': under('pid\tarrival\tburst\ttickets', '  '),
    'with bars and no frame': CLEAN.replaceAll(',', ' | '),
    'in a drawn box': '┌──┐\n│ Job │ AT │ BT │ Tickets │\n├──┤\n│ P1 │ 0 │ 6 │ 10 │\n│ P2 │ 1 │ 3 │ 20 │\n└──┘',
    'in a Markdown page':
      '# Lab 3\n\nTake these 2 jobs.\n\n| **Job** | Arrival | Burst | Tickets |\n|:--|--:|--:|--:|\n| **P1** | 0 | 6 | 10 |\n| `P2` | 1 | 3 | 20 |\n',
    'with headings of several words': under('Process ID Arrival Time CPU Burst Time (ms) Tickets', ' '),
    'with the same set apart': under('Process   Time of arrival   Burst time in ms   No. of tickets', ' '),
    'with a first heading that could run on': under('Process Arrival Burst Weight', ' '),
    'in capitals': under('PROCESS_NAME,ARRIVAL-TIME,BURST_MS,NUM_TICKETS'),
    'in camel case': under('processId,arrivalTime,executionTimeMs,ticketCount'),
    'with abbreviations': under('P,Arrival Time (AT),B.T.,Shares'),
    'with a heading on two lines': under('pid,"Arrival\nTime",burst,tickets'),
    'with headings in a comment': under('# pid arrival burst tickets', ' '),
    'with a title full of known words': `Job arrival, burst and tickets\n${CLEAN}`,
    'with a title that looks like YAML': `Jobs:\nName: Ada, 2024\n${CLEAN}`,
    "with Excel's hint": `sep=;\n${CLEAN.replaceAll(',', ';')}`,
    'with comments and empty rows':
      '# a, "b\npid,arrival,burst,tickets\n\nP1,0,6,10 # light, 1\n,,,\n// the last one\nP2,1,3,20\n',
    'with comments beside spaces': 'pid arrival burst tickets\nP1 0 6 10 # the light one\nP2 1 3 20\n',
    'with quotes and padding': CLEAN.replace(/[^,\n]+/g, ' "$&" '),
    'with margins': CLEAN.replace(/.+/g, ',,$&,'),
    'with units in its cells': 'pid arrival burst tickets\nP1 0 6 ms 10\nP2 1ms 0.003 s 20',
    'with a unit in a heading': 'pid,arrival (us),Burst [s],Ticket(s)\nP1,0,0.006,10\nP2,1000,3ms,20',
    'with units written out':
      'pid,Arrival (time units),Burst (milliseconds),Share (%)\nP1,0,6,10%\nP2,1,3000 microseconds,20 %',
    'with a row of units': 'pid,arrival,burst,tickets\n,(s),ms,\nP1,0,6,10\nP2,0.001,3,20',
    'with as many tabs as its headings, in other places':
      'Job\t\tReady\tBurst\tTickets\nP1\t0\t6\t10\t\nP2\t1\t3\t20\t',
    'without names': 'arrival,burst,tickets\n0,6,10\n1,3,20',
    'in UTF-16': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
    'as a YAML list':
      '- { job: P1, arrival: 0, burst: 6, weight: 10 }\n- { job: P2, arrival: 1, burst: 3, weight: 20 }',
  }),
)('a table %s reads like a clean one', (_, text) => {
  const { scenario, remarks } = table(text);
  expect([scenario.jobs, remarks]).toEqual([MEANT, []]);
});

test.each([
  ['pid,user,arrival,burst,tickets,memory\nP1,ada,0,6,10,64\nP2,bo,1,3,20,32', 'skipped columns "user" and "memory".'],
  ['id,name,arrival,burst,tickets\n7,P1,0,6,10\n8,P2,1,3,20', 'skipped column "id".'],
  ['#,Process,Arrival,Burst,Tickets\n1,P1,0,6,10\n2,P2,1,3,20', 'skipped column "#".'],
  [
    'pid,arrival,start,burst,tickets,priority,Waiting Time\nP1,0,0,6,10,1,3\nP2,1,1,3,20,2,1',
    'skipped columns "start", "priority" and "Waiting Time".',
  ],
  [`${CLEAN}Total,,9,30\n`, 'skipped line 4, because it holds the total of the rows above.'],
  [`${CLEAN},,9,30\n`, 'skipped line 4, because it has no name.'],
  [`${CLEAN}Source: lecture 3,,,\nTQ=,,,\n`, 'skipped lines 4 and 5, because each does not fill the columns'],
  [`${CLEAN}// P3,9,9,9\n`, 'skipped line 4, because it is commented out.'],
  [`${CLEAN}Time Quantum,2,,\n`, 'line 4 sets a quantum'],
  [`Quantum = 4\n${CLEAN}`, 'line 1 sets a quantum'],
  [
    under('pid,arrival,burst (s),tickets').replace('6,', '0.006,').replace('3,', '0.003,'),
    'column "arrival" has no unit, so it is in ms',
  ],
])('what is skipped is said: %#', (text, remark) => {
  expect(table(text)).toMatchObject({ scenario: { jobs: MEANT }, remarks: [expect.stringContaining(remark)] });
});

test('--columns outranks headings, skips with a dash, and passes over headings that are not known', () => {
  expect(table('Nr;Prozess;Ankunft;Dauer;Lose\n1;P1;0;6;10\n2;P2;1;3;20', `-,${ALL}`).scenario.jobs).toEqual(MEANT);
  expect(table(under('pid,burst,arrival,nice'), 'PID, arrival, burst, weight').scenario.jobs).toEqual(MEANT);
  expect(table('3\n6 0\n3 1', 'work,arrive').remarks).toEqual([
    'skipped line 1, because it does not fill the columns as the jobs do.',
  ]);
  expect(table('2\n6\n3', 'work')).toMatchObject({
    scenario: { jobs: { length: 3 } },
    remarks: [expect.stringContaining('line 1 is read as a job')],
  });
});

test('names that look like footers or comments are jobs', () => {
  const names = ['sum', '#1', 'Q', 'Mean Shift'];
  expect(
    table(`name,work\n${names.map((name) => `${name},1\n`).join('')}`).scenario.jobs.map(({ name }) => name),
  ).toEqual(names);
});

test('a column that is only a little like a known one is skipped', () => {
  expect(table('pid,burst,score,state,network\nA,1,2,3,4').scenario.jobs).toEqual([{ name: 'A', work: 1 }]);
});

test('a numbered row can be commented out', () => {
  expect(table('pid,burst\n#1,5\n2,3').scenario.jobs).toEqual([{ name: '2', work: 3 }]);
});

test('a weight may stand beside its nice value, and no other', () => {
  expect(table('Task,Nice,Weight\nA,-5,3121').scenario.jobs).toEqual([{ name: 'A', nice: -5 }]);
  expect(() => table('Task,Nice,Weight\nA,-5,3000')).toThrow('both set the weight');
});

test('every key of a job is a heading, and an empty cell is its default', () => {
  const text = 'name;count;nice;run;sleep;slice;pass;vruntime\nJob 1;2;−5;4,2,3;[3,0];0.5;7;8\n007;;-;;;;;';
  expect(table(text).scenario.jobs).toEqual([
    { name: 'Job 1', count: 2, nice: -5, run: [4, 2, 3], sleep: [3, 0], slice: 0.5, pass: 7, vruntime: 8 },
    { name: '007' },
  ]);
  expect(table('Job    Burst\nJob 1  6').scenario.jobs).toEqual([{ name: 'Job 1', work: 6 }]);
});

test.each([
  [
    `Lab 3\n\n${under('Job,Arrival,Burst Time,Tickets').replace('3,20', 'x,20')}`,
    ':5: column "Burst Time": cannot read "x".',
  ],
  [CLEAN.replace('0,6,10', 'a,b,c'), ':2: column "tickets": cannot read "c".'],
  [CLEAN.replace('20', '0'), ':3: column "tickets": "0" is out of range.'],
  [CLEAN.replace('20', '10⁹'), ':3: column "tickets": cannot read "10⁹".'],
  ['pid;burst\nP1;6,5', ':2: column "burst": "6,5" is ambiguous.'],
  [CLEAN.replace('P2', 'P1'), ':3: column "pid": two jobs are named "P1".'],
  ['[\n{"pid":"A","burst":1},\n{"pid":"B","burst":"x"}]', ':3: column "burst": cannot read "x".'],
  [CLEAN.replace('1,3,20', '3,20'), ':3: this row has 3 cells, and the headings have 4.'],
  [CLEAN.replace('20', '1,000'), ':3: this row has 5 cells, and the headings have 4.'],
  [CLEAN.replace('P2,1,3,20', 'P2 1 3 20'), ':3: this row has 1 cell'],
  ['pid arrival burst\nP1 6\nP2 1 3', ':2: this row has 2 cells, and the headings have 3.'],
  [CLEAN.replace('P2', '"P2'), ':3: a quote opens here and is not closed.'],
  ['pid,arrival,burst\n', ':1: this table has no jobs.'],
  [
    under('pid,arival,burst,tickets'),
    `"arival" may mean arrive or something else. Say which with "--columns ${ALL}" or "--columns name,-,work,tickets".`,
  ],
  [under('pid,start,burst,Prio (1 = high)'), 'These skip "Prio (1 = high)".'],
  [under('pid,arrival,burst,length'), '"burst" and "length" both mean work.'],
  [
    under('pid,arrival,burst,deadline'),
    '"deadline" cannot be entered: no policy here reads it. To run without it, add "--columns name,arrive,work,-".',
  ],
  [under('pid,arrival,burst,I/O time'), 'I/O go in two columns named run and sleep'],
  [under('Name,Ankunft,Dauer,Tickets'), 'no column is known by the name "Ankunft" or "Dauer".'],
  ['Process,P1,P2\nArrival,0,1\nBurst,6,3', 'the jobs run across this table.'],
  [
    `name,work\n${Array.from({ length: 100_001 }, (_, id) => `j${id},1\n`).join('')}`,
    ':100002: there are more than 100,000 jobs.',
  ],
  ['name,count\na,60000\nb,60000', ':3: column "count": there are more than 100,000 jobs.'],
  ['pid arrival burst\nEditor 0 5\nWeb Browser 1 3', ':3: this row has 4 cells, and the headings have 3. Put quotes'],
  ['pid arrival burst\nP1 0 5\nGantt chart:\n0 5 8', ':3: this line is not a job.'],
  ['Process Arrival Time Burst\nP1 0 5 2', ':2: this row has 4 cells, and the headings have 3.'],
  [under('pid,arrival (h),burst,tickets'), '"arrival (h)" may mean arrive or something else.'],
  [
    under('pid,Arival,Brust,tickets'),
    `"--columns ${ALL}" or "--columns name,-,work,tickets". These take "Brust" as work.`,
  ],
  [under('pid,pass,stride,tickets'), '"stride" cannot be entered: a stride is constant / tickets'],
  ['[{"pid":"A","arrival":0,"burst":1},{"pid":"B","arival":1,"burst":1}]', '"arival" may mean arrive too.'],
  ['pid,arrival\nP1,0.4', 'Or read the times as seconds'],
  ['PK\x03\x04\0\0', 'Save the table as CSV.'],
])('mistake %#', (text, message) => {
  expect(() => table(text)).toThrow(message);
});

describe('a quoted cell of several lines', () => {
  const LINES = [
    'name,work,notes', // line 1
    'A,5,"first', // 2
    'second', // 3
    'third"', // 4
    'B,3,plain', // 5
    'C,4,"one', // 6
    'more"', // 7
    'D,2,plain', // 8
  ];

  test.each([
    ['A', 2],
    ['B', 5],
    ['C', 6],
    ['D', 8],
  ])('leaves a mistake in job %s on line %i, where its row starts', (name, line) => {
    const text = LINES.join('\n').replace(new RegExp(`${name},\\d`), `${name},x`);
    expect(() => table(text)).toThrow(`t.csv:${line}: column "work": cannot read "x".`);
  });

  test('leaves a footer on its own line', () => {
    expect(table([...LINES, 'Total,14,'].join('\n')).remarks).toContain(
      'skipped line 9, because it holds the total of the rows above.',
    );
  });
});

test.each([
  [CLEAN, 'name,work', '--columns names 2 columns, and the table has 4.'],
  [CLEAN, 'name,work,work,-', '"work" is given twice'],
  [CLEAN, 'name,arrive,work,deadline', 'unknown column "deadline"'],
  ['P1 x 6 10\nP2 1 3 20', ALL, ':1: column 2 (arrive): cannot read "x".'],
  ['P1 6 10\nP2 1 3 20', ALL, ':2: this row has 4 cells, and line 1 has 3.'],
  ['P1,0\nP2,1,3,20\nP3,1,3,20', ALL, ':2: this row has 4 cells, and line 1 has 2.'],
  ['jobs: [{ name: A }]', ALL, 'this is a scenario, and --columns is for a table.'],
])('mistake with --columns %#', (text, columns, message) => {
  expect(() => table(text, columns)).toThrow(message);
});

test.each([
  [
    'policy: cfs\nprocesses:\n  - { name: A, work: 5 }\n  - { name: B, work: 3 }',
    ':2: unknown key "processes". Did you mean "jobs"?',
  ],
  ['job:\n- name: 1\n  work: 3', ':1: unknown key "job".'],
  ['jbos:\n  - name: A\n    work: 3', ':1: unknown key "jbos".'],
  ['jobs:\n  P 1: 100\n  P 2: 50', ':1: jobs: this is not a list.'],
  ['jobs\n  - name: A\n    work: 3', ':2: this is not valid YAML'],
  ['jobs: &all\n  - name: A\n    work: x', ':3: work: cannot read "x".'],
  ['name: A\nwork: 3\narrive: 1', ':1: unknown key "name".'],
])('a scenario with a mistake is not taken for a table, whatever its name: %#', (text, message) => {
  expect(() => table(text)).toThrow(message);
});

test('a mangled table is read or cleanly refused', () => {
  const cut = fc.tuple(fc.nat(CLEAN.length), fc.nat(9), fc.constantFrom('', ...',;|\t "#\n-[(x', '//', 'total'));
  fc.assert(
    fc.property(
      fc.array(cut),
      fc.constantFrom(...',|\t '),
      fc.constantFrom(undefined, ALL),
      (cuts, separator, columns) => {
        const text = cuts.reduce(
          (rest, [at, length, piece]) => rest.slice(0, at) + piece + rest.slice(at + length),
          CLEAN.replaceAll(',', separator),
        );
        try {
          expect(table(text, columns).scenario.jobs.length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/^t\.csv:[1-9]\d*: (?!.*(undefined|NaN|\[object))/);
        }
      },
    ),
    seeded(3000),
  );
});
