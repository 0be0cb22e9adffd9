import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TEMPLATE_NAMES } from '../../source/user-policy/examples.ts';
import { cli, json } from '../support/cli.ts';
import { folderWith, MENDED, policyWithHooks, TEMPLATE } from '../support/user-policy.ts';

describe('--policy ./mine.js', () => {
  test('run, trace and the exports give what the bundled stride does, under its own name', () => {
    const cwd = folderWith(TEMPLATE, { 'package.json': '{ "type": "commonjs" }' });
    for (const line of [
      'run latecomer --format json',
      'run latecomer --format perfetto',
      'trace latecomer --format csv',
    ]) {
      const own = cli(`${line} --policy ./mine.js:quantum=2`, { cwd });
      expect([own.stdout.replace('./mine.js', 'stride'), own.stderr]).toEqual([
        cli(`${line} --policy stride:quantum=2`).stdout,
        '',
      ]);
    }
  });

  test('fairness runs it over many seeds only if it draws', () => {
    const cwd = folderWith(TEMPLATE, {
      'dice.mjs': policyWithHooks('pick: (cpu) => cpu.runnable[Math.floor(cpu.random() * 3)]'),
    });
    const { runs } = json('fairness --policy mine.js --policy dice.mjs --seeds 5 --duration 40', { cwd });
    expect(runs.map(({ seeds, error }) => [seeds, error.at(-1).spread > 0])).toEqual([
      [1, false],
      [5, true],
    ]);
  });

  test('options keep their case, and are numbers or booleans where they look it', () => {
    const cwd = folderWith(`// a b C d e\n${policyWithHooks('why: () => JSON.stringify(options)')}`);
    expect(
      cli('trace --explain --duration 1 --policy ./mine.js:a=-1.5,b=2s,C=Fast,d=false,e=1x', { cwd }).stdout,
    ).toContain('{"a":-1.5,"b":2000,"C":"Fast","d":false,"e":"1x"}');
  });

  test('what it prints goes to standard error, once, and JSON stays whole', () => {
    const cwd = folderWith(
      policyWithHooks("enqueue(job) { console.log('in', job); process.stdout.write('\\x1b[2J\\n'); }"),
    );
    const { stdout, stderr } = cli('run --job A:work=2 --format json --policy ./mine.js', { cwd });
    expect(JSON.parse(stdout).runs[0].duration).toBe(2);
    expect(stderr).toBe(
      "in { name: 'A', weight: 1024, nice: 0, cpu: 0, remaining: 2, priority: 0, arrive: 0, work: 2, slice: undefined }\n\\x1b[2J\n",
    );
  });

  test('a misspelt hook or option is pointed out', () => {
    expect(
      cli('run --duration 1 --policy ./mine.js:quantom=2', { cwd: folderWith(policyWithHooks('enque() {}')) }).stderr,
    ).toBe(
      './mine.js: "enque" is not a hook, so schedtui never calls it. Did you mean "enqueue"?\n./mine.js: the option "quantom" is not used in it.\n',
    );
  });

  test.each(['run', 'run --format json', 'run --format perfetto -o out', 'trace -o out', 'fairness'])(
    'a fault ends %s with one line and status 2',
    (line) => {
      const cwd = folderWith(policyWithHooks('charge(job, cpu) { if (cpu.now === 12) oops(); }'), { out: 'old' });
      expect(cli(`${line} --policy ./mine.js`, { cwd })).toMatchObject({
        status: 2,
        stdout: '',
        stderr: 'schedtui: ./mine.js:4: in charge at 12 ms: ReferenceError: oops is not defined.\n',
      });
      expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('old');
    },
  );

  test.each([
    ['run --policy ./gone.js', './gone.js: there is no such file.'],
    ['run --policy ./mine.py', 'must end in .js or .mjs'],
    ['run --policy round-robbin', 'Did you mean "round-robin"?'],
    ['run --policy round-robin:quantom=2', 'unknown round-robin option "quantom"'],
    ['run mine.js', 'Did you mean "--policy mine.js"?'],
    ['run --policy ./mine.js -o mine.js', '--output: mine.js is the policy itself.'],
    ['--policy ./mine.js --record mine.js', '--record: mine.js is the policy itself.'],
    ['template cfs', 'Use stride, fcfs, sjf, srtf, priority, round-robin, mlfq or eevdf-paper.'],
    ['check', 'name the policy to check'],
    ['run --event Z:at=1,do=kill', '--event: unknown job "Z".'],
    ['run --event A:do=kill', 'it has no time.'],
  ])('%s is refused', (line, message) => {
    expect(cli(line, { cwd: folderWith(TEMPLATE) })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

test('a scenario never runs the code that it names, and says what to pass', () => {
  const scenario = 'policy: [cfs, "./mine.js:quantum=2"]\njobs: [{ name: A, work: 1 }]';
  const cwd = folderWith(`console.log('ran');\n${TEMPLATE}`, { 'saved.yaml': scenario });
  for (const command of ['', 'run', 'trace', 'fairness']) {
    expect(cli(`${command} saved.yaml`, { cwd })).toMatchObject({
      status: 2,
      stderr:
        'schedtui: saved.yaml: ./mine.js is code, which runs only if named on the command line. If you trust it, pass --policy cfs --policy ./mine.js:quantum=2\n',
    });
  }
  expect(cli('run saved.yaml --policy cfs', { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(cli('run saved.yaml --policy cfs --policy ./mine.js:quantum=2', { cwd })).toMatchObject({
    status: 0,
    stderr: 'ran\n',
  });
});

test.each(TEMPLATE_NAMES)('template %s prints its file, which fits on a slide', (name) => {
  const { stdout } = cli(`template ${name}`);
  expect(stdout).toBe(readFileSync(`examples/${name}.js`, 'utf8'));
  const lines = stdout.trimEnd().split('\n');
  expect(lines.length).toBeLessThanOrEqual(35);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});

describe('check', () => {
  test('it fails the template with the numbers, and passes it once mended', () => {
    const cwd = folderWith(TEMPLATE, { 'mended.js': MENDED });
    const { status, stdout } = cli('check ./mine.js', { cwd });
    expect([status, stdout.match(/^FAIL +\w+/gm)]).toEqual([1, ['FAIL  newcomer', 'FAIL  sleeper']]);
    // A and B have had 60 ms each, so C needs as much to catch up.
    expect(stdout).toContain('C joined at 120 ms, and then got 60 of the next 60 ms');
    expect(cli('check ./mended.js', { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('All 5 checks passed.'),
    });
  });

  test("each failure's command shows that failure", () => {
    const shown = (policy, name) => {
      const { version, checks } = json(`check ${policy}`);
      expect([version, checks.map((check) => check.name)]).toEqual([
        1,
        ['shares', 'newcomer', 'sleeper', 'reweigh', 'repeatable'],
      ]);
      const flags = checks.find((check) => check.name === name).command.replace('schedtui ', '');
      expect(cli(flags).status).toBe(0);
      return json(`run ${flags.replace(/ --speed \d+/, '')}`).runs[0].jobs;
    };
    expect([shown('stride', 'newcomer')[2].longestRun, shown('stride', 'sleeper')[2].longestRun]).toEqual([60, 60]);
    // Half of all 520 ms, where half of 120 and three quarters of 400 were due.
    expect(shown('round-robin', 'reweigh')[1]).toMatchObject({ cpu: 260, fair: 360 });
  });

  test('a fault in a check comes with the command that meets it', () => {
    const { status, stderr } = cli('check ./mine.js', { cwd: folderWith(policyWithHooks('reweigh: () => oops')) });
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /^schedtui: .\/mine.js:4: in reweigh at 120 ms: .* To watch it: schedtui .* --event B:at=120,tickets=300 /,
    );
  });
});

test("stride as the book writes it, with the pass moved in pick, gives the book's figure 9.3", () => {
  const cwd = folderWith(
    policyWithHooks(
      'enqueue: (job) => { options[job] = 0; }',
      'pick(cpu) { const job = cpu.lowest((each) => options[each]); options[job] += 10000 / job.weight; return job; }',
      'show: { pass: (job) => options[job] }',
    ),
  );
  const rows = cli('trace --policy ./mine.js --duration 9 --format csv', { cwd }).stdout.trim().split('\n').slice(1);
  expect(rows.map((row) => row.split(',').slice(-4).join(' '))).toEqual([
    '0 0 0 A',
    '100 0 0 B',
    '100 200 0 C',
    '100 200 40 C',
    '100 200 80 C',
    '100 200 120 A',
    '200 200 120 C',
    '200 200 160 C',
    '200 200 200 A',
  ]);
  // After 9, 21 and 33 turns each pass is 30000 on paper, though not in its last bits.
  const uneven = 'trace --policy ./mine.js --job A:tickets=3 --job B:tickets=7 --job C:tickets=11 --duration 64';
  expect(cli(`${uneven} --format csv`, { cwd }).stdout).toContain('\n63,30000,30000,30000,A\n');
});

test.each([
  ['in a loop', 'pick() { for (let all = [1]; ; ) all = [...all, ...all]; }'],
  [
    'at each pick',
    'pick(cpu) { options.all = [...(options.all ?? [1]), ...(options.all ?? [])]; return cpu.runnable[0]; }',
  ],
])('an array that doubles %s is stopped before it ends the program', (_, pick) => {
  const { status, stderr } = cli('run --policy ./mine.js', { cwd: folderWith(policyWithHooks(pick)) });
  expect(stderr).toMatch(/^schedtui: \.\/mine.js:3: in pick at \d+ ms: .*(keeps doubling|endless loop)\.\n$/);
  expect(status).toBe(2);
});

test('a scenario from another folder names the policy that is beside it', () => {
  const folder = folderWith(TEMPLATE, { 'run.yaml': 'policy: ./mine.js:quantum=4\njobs: [{ name: A }]' });
  mkdirSync(join(folder, 'below'));
  expect(cli('run ../run.yaml', { cwd: join(folder, 'below') }).stderr).toContain('pass --policy ../mine.js:quantum=4');
});
