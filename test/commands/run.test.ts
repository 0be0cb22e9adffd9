import { describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { rasterise } from '../../scripts/picture.ts';
import { displayWidth } from '../../source/text/width.ts';
import { cli, ENV, json } from '../support/cli.ts';
import { inkOf } from '../support/ink.ts';

const HOSTILE = JSON.stringify({
  title: '</title><script>\x1b]0;x\x07',
  duration: 12,
  jobs: [{ name: '=1+1' }, { name: '<b>&"a",|' }, { name: '\x1b[31m' }, { name: '编译' }],
});

describe('reports', () => {
  test('JSON has the fields of the format', () => {
    const { version, runs } = json('run latecomer --duration 200');
    expect(version).toBe(1);
    expect(runs[0]).toMatchObject({
      policy: 'stride:join=zero',
      duration: 200,
      idle: 0,
      switches: runs[0].timeline.length - 1,
    });
    // A has a quarter of 80 ms, and a fifth of the last 100; its due is a fifth of 120.
    expect(runs[0].jobs[0]).toMatchObject({
      name: 'A',
      weight: 100,
      arrive: 0,
      finish: null,
      cpu: 40,
      fair: 44,
      response: 0,
      turnaround: null,
      longestRun: 1,
      longestWait: 22,
    });
    expect(runs[0].timeline).toContainEqual({ start: 80, end: 100, job: 'D', cpu: 0 });
  });

  test('a run lasts until all finish, and the timeline leaves idle time out', () => {
    const [run] = json('run --job A:work=2 --job B:work=1,arrive=1.5s').runs;
    expect(run).toMatchObject({
      duration: 1501,
      idle: 1498,
      timeline: [
        { start: 0, end: 2, job: 'A' },
        { start: 1500, end: 1501, job: 'B' },
      ],
    });
  });

  test('a run that only kills can end lasts until the last of them', () => {
    const events = [1500, 1200].map((at, index) => ({ at, job: 'AB'[index], do: 'kill' }));
    const input = JSON.stringify({ jobs: [{ name: 'A' }, { name: 'B' }], events });
    const { stdout, stderr } = cli('run - --format json', { input });
    const [{ duration, jobs }] = JSON.parse(stdout).runs;
    expect([duration, jobs.map(({ finish, cpu }) => [finish, cpu]), stderr]).toEqual([
      1500,
      [
        [1500, 900],
        [1200, 600],
      ],
      '',
    ]);
  });

  test('an endless run stops at 1000 ms, and says so on standard error', () => {
    const { stdout, stderr, status } = cli('run --format json');
    expect([JSON.parse(stdout).runs[0].duration, status]).toEqual([1000, 0]);
    expect(stderr).toMatch(/^schedtui: stopped at 1000 ms.*\n$/);
  });

  test('with no terminal, the dashboard prints the text report', () => {
    expect(cli('latecomer')).toMatchObject({ status: 0, stderr: '', stdout: cli('run latecomer').stdout });
  });

  test('text', () => {
    expect(cli('run cfs-four').stdout).toMatchSnapshot();
    expect(cli('run latecomer-rules --ascii').stdout).toMatchSnapshot();
    expect(cli('run latecomer', { env: { ...ENV, LANG: 'C' } }).stdout).toMatch(/^[ -~\n]+$/);
  });

  test('the text timeline of a long run of unknown length still fits', () => {
    const lines = cli('run --job A:work=70000 --job B:work=30000').stdout.split('\n');
    expect(lines).toContain('stride, 2048 ms a column');
    expect(Math.max(...lines.map(displayWidth))).toBeLessThanOrEqual(80);
  });

  test('CSV has a row to each job and policy', () => {
    const rows = cli('run --duration 8 --policy stride:join=min,quantum=1 --policy cfs --format csv')
      .stdout.trimEnd()
      .split('\n');
    expect(rows).toHaveLength(7);
    expect(rows[3]).toBe('"stride:join=min,quantum=1",C,250,0,,5,5,2,,3,2,false,8,4,0,1.25,3,1,5.333333333,,');
  });

  test('SVG labels the latecomer, and renders', () => {
    const { stdout } = cli('run latecomer --format svg');
    for (const label of ['A latecomer', 'joins at 80', '20 ms', 'time (ms)']) expect(stdout).toContain(`>${label}<`);
    expect(rasterise(stdout).width).toBe(1280);
  });

  test('a long title and names in capitals stay inside the SVG, and clear of the lanes', () => {
    const title = 'WHY NEWCOMERS MONOPOLISE A WORKSTATION, '.repeat(5).trim();
    const name = 'WWW-MEMORY-MANAGER';
    const policy = `lottery:draws=${Array(30).fill(651593)}`;
    const input = JSON.stringify({ title, description: title.repeat(3), policy, duration: 9, jobs: [{ name }] });
    const svg = cli('run - --format svg', { input }).stdout;
    expect([...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, line]) => line).join(' ')).toContain(title);
    expect(inkOf(svg, /<text.*<\/text>/g).right).toBeLessThanOrEqual(1280 - 40);
    expect(inkOf(svg, /<text[^>]*>WWW-.*<\/text>/g).right).toBeLessThan(Number(/<rect x="([\d.]+)"/.exec(svg)[1]));
  });

  test('Perfetto samples the jobs that wait, and all of them at the end', () => {
    const trace = JSON.parse(cli('run latecomer --duration 99 --format perfetto').stdout);
    const owed = (job, ms) =>
      trace.traceEvents.find(({ name, ts, args }) => name === job && ts === 1000 * ms && args?.owed !== undefined).args
        .owed;
    // From 80 ms on D runs alone, and the others are due 100, 50 and 250 parts in 500.
    expect([owed('C', 90), ...[...'ABCD'].map((job) => owed(job, 99))]).toEqual([5, 3.8, 1.9, 9.5, -15.2]);
    expect(Object.keys(trace)).toEqual(['traceEvents']);
  });

  test('Perfetto gets a named track to each job, slices in µs, counters and instants', () => {
    const { traceEvents } = JSON.parse(cli('run latecomer --format perfetto').stdout);
    const tracks = traceEvents.filter(({ name }) => name === 'thread_name');
    expect(tracks.map(({ args }) => args.name)).toEqual([...'ABCD']);
    const { tid } = tracks[3];
    expect(traceEvents).toContainEqual({ ph: 'X', name: 'D', pid: 1, tid, ts: 80_000, dur: 20_000 });
    expect(traceEvents).toContainEqual({ ph: 'i', s: 't', name: 'arrive', pid: 1, tid, ts: 80_000 });
    expect(traceEvents).toContainEqual({ ph: 'C', name: 'D', pid: 1, ts: 100_000, args: { pass: 2000 } });
  });
});

describe("users' text stays text", () => {
  const output = (line) => cli(line, { input: HOSTILE }).stdout;

  test.each(['run -', 'run - --format csv', 'run - --format svg', 'trace - --explain', 'trace - --format markdown'])(
    '%s has no control codes',
    (line) => {
      expect(output(line)).toMatch(/^[^\x00-\x09\x0b-\x1f]+$/);
    },
  );

  test('SVG has no markup of theirs', () => {
    expect(output('run - --format svg')).not.toMatch(/<script|<b>/);
    expect(rasterise(output('run - --format svg')).width).toBe(1280);
  });

  test('CSV has no formula', () => {
    expect(output('run - --format csv')).toContain(`stride,'=1+1,1024`);
    expect(output('run - --format csv')).toContain('stride,"<b>&""a"",|",1024');
    expect(output('trace - --format csv --explain')).not.toMatch(/(^|,)"?=/m);
  });

  test('Markdown has no markup of theirs', () => {
    expect(output('trace - --format markdown')).toContain('| \\<b\\>\\&"a",\\| |');
  });

  test('wide names stay aligned', () => {
    const lines = output('run -').split('\n');
    const header = lines.findIndex((line) => line.startsWith('job '));
    expect(new Set(lines.slice(header, header + 5).map(displayWidth)).size).toBe(1);
  });
});

describe('the command line', () => {
  test('--version, --help and list', () => {
    expect(cli('--version').stdout).toBe(`${version}\n`);
    expect(cli('--help').stdout).toMatch(/schedtui homework.*Examples:/s);
    expect(cli('list').stdout).toMatch(/latecomer .*linux-cfs .*wakeup=4/s);
  });

  test.each([
    ['--ascii run latecomer', 'run latecomer --ascii'],
    ['--duration 9 trace --blank=yes --explain=off', 'trace --duration 9 --blank'],
    ['help run', 'run --help'],
    ['run --scenario latecomer', 'run latecomer'],
    ['homework -l10:1,10:100 -cs1', 'homework -l 10:1,10:100 -c -s 1'],
    ['homework -s -1 -j=2 -c', 'homework --seed=-1 --jobs 2 --compute'],
  ])('%s is %s', (typed, plain) => {
    expect(cli(typed)).toMatchObject({ status: 0, stdout: cli(plain).stdout });
  });

  test('a table is read from a pipe, with --columns, and its notes stay out of the report', () => {
    const { stdout, stderr } = cli('run - --format json', { input: 'pid;burst;owner\nP1;6;ada' });
    expect([JSON.parse(stdout).runs[0].duration, stderr]).toEqual([
      6,
      expect.stringContaining('skipped column "owner"'),
    ]);
    expect(json('run - --columns -,work', { input: '1 6\n2 3' }).runs[0].duration).toBe(9);
  });

  test('a list that could be one number is pointed out, and so is the end of the given draws', () => {
    expect(cli('run --job A:run=1,500,sleep=2').stderr).toContain(
      'run=1,500 is read as a list. For one number, write 1500.',
    );
    const note = '1 draw was given, so from 1 ms on the numbers come from the seed.';
    expect(cli('trace --policy lottery:draws=7 --duration 2').stdout).toContain(note);
    expect(cli('run --policy lottery:draws=7 --duration 2 --format json').stderr).toBe(`schedtui: ${note}\n`);
  });

  test('--job says when its tickets change the default weight of the other jobs', () => {
    expect(cli('run cfs-four --job E:tickets=100').stderr).toContain('now get 100, not 1024');
    expect(cli('run latecomer --job E:tickets=100').stderr).toBe('');
  });

  test('--job adds to a scenario, and stands alone without one', () => {
    const names = (line) =>
      json(line)
        .runs[0].jobs.map((job) => job.name)
        .join('');
    expect([names('run trio --job X'), names('run --job X --job 1:NICE=−5')]).toEqual(['ABCX', 'X1']);
  });

  test.each([
    ['run --policy lotery', '--policy: unknown policy "lotery". Did you mean "lottery"?'],
    ['run --job A:tickets=0', '--job "A:tickets=0": tickets: "0" is out of range.'],
    ['run trio --job A', '--job: two jobs are named "A".'],
    ['run --duration 0.5', '--duration: "0.5" is a fraction'],
    ['run --format pdf', '--format: unknown format "pdf".'],
    ['run --polcy cfs', 'Unknown argument: polcy. Did you mean "--policy"?'],
    ['rnu latecomer', 'Unknown argument: latecomer. Did you mean "run"?'],
    ['trase', 'trase: there is no such file or bundled scenario. Did you mean "trace"?'],
    ['run --policy stride cfs', 'cfs: there is no such file or bundled scenario. Did you mean "--policy cfs"?'],
    ['run --policy lottery:seed=3', '--policy: the seed is not an option of a policy. Use --seed'],
    ['latecomr', 'latecomr: there is no such file or bundled scenario. Did you mean "latecomer"?'],
    ['run /dev/zero', '/dev/zero: the file is larger than 4 MB.'],
    ['--speed fast', '--speed: cannot read "fast".'],
    ['--record /no/such/run.yaml', '--record: cannot write /no/such/run.yaml: there is no such folder.'],
    ['run --no-output', 'a flag that takes a value cannot start with --no-'],
    ['run -- nothing', 'nothing: there is no such file'],
    ['run --duration 10⁴', '--duration: cannot read "10⁴".'],
    ['trace --blank=maybe', '--blank: cannot read "maybe".'],
    ['run -output=out.txt', '-output needs two dashes.'],
    ['help rnu', 'unknown command "rnu". Did you mean "run"?'],
    ['run --columns name,work', '--columns describes a table.'],
    ['homework -l 5:5 --seeds 9', '--seeds compares the first finish with the last.'],
    ['tour', 'the tour needs a terminal.'],
  ])('%s is refused in one line', (line, message) => {
    const { status, stdout, stderr } = cli(line);
    expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
    expect(stderr).toContain(`schedtui: ${message}`);
  });
});
