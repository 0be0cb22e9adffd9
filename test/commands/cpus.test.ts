import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../source/index.ts';
import { displayWidth } from '../../source/text/width.ts';
import { cli, json, scratch } from '../support/cli.ts';

const TRIO = '--cpus 2 --job A:tickets=100 --job B:tickets=50 --job C:tickets=250';
/** The four jobs spend the quota of 50 together, in 12 or 13 ms each, and finish at 107 and 108. */
const BURST = '--cpus 4 --group api:quota=50 --job t:count=4,group=api,work=20';
const service = (limit: string, policy: string): string =>
  `--cpus 8 --group api:limit=${limit} --job t:count=4,group=api,run=25,every=300 --policy ${policy} --duration 30s`;
/** Request n comes at 20 n, and is done at 25 (n + 1). So 40 of 50 are done, with latencies 25, 30 and so on to 220. */
const OVERLOAD = '--job t:run=25,every=20 --duration 1000';

const prose = (line: string): string => cli(line).stdout.replace(/\s+/g, ' ');
const csv = (line: string) => parse(cli(`${line} --format csv`).stdout, { columns: true });

/** The glyphs of the timeline's row with this label. */
function row(report: string, label: string): string {
  const lines = report.slice(report.indexOf('ms a column')).split('\n');
  const gutter = lines[1].search(/(?<= {2})\S/);
  return lines.find((line) => line.slice(0, gutter).trim() === label)?.slice(gutter) ?? '';
}

describe('the text report', () => {
  test('has a strip for each CPU, and marks the move of B at 40 ms', () => {
    const { stdout } = cli(`run ${TRIO} --duration 60`);
    expect(row(stdout, 'CPU 0')).toBe('A'.repeat(40) + 'B'.repeat(20));
    expect(row(stdout, 'CPU 1')).toMatch(/^[BC]{40}C{20}$/);
    expect(row(stdout, 'moves')).toBe(`${' '.repeat(40)}B`);
    expect(stdout).toMatch(/^job .* moves\nA .* 0\nB .* 1\nC .* 0\n/m);
  });

  test('shows a CPU as throttled while a quota keeps it idle, and a group as running while any of its jobs is', () => {
    const { stdout } = cli(`run ${BURST} --duration 136`);
    expect(row(stdout, 'CPU 3')).toBe(`${'4'.repeat(6)}${'░'.repeat(44)}4444${'_'.repeat(14)}`);
    expect(row(stdout, 'api/')).toBe(`${'▇'.repeat(6)}▄${'░'.repeat(43)}▇▇▇▇`);
  });

  test('gives what shares the columns of a strip its true part of them, in a run of unknown length', () => {
    const strip = row(cli('run --cpus 2 --job A:run=1,sleep=3,work=1024').stdout, 'CPU 0');
    expect(strip).toHaveLength(64);
    expect(strip.replaceAll('_', '')).toBe('A'.repeat(16));
  });

  test('folds idle and alike CPUs, and fits 80 columns', () => {
    const { stdout } = cli('run --cpus 256 --job w:count=120 --duration 68');
    expect(stdout.match(/^(CPU \d\S*|\d+ CPUs) {2}/gm)).toHaveLength(9);
    expect(row(stdout, 'CPU 7-119')).toBe('▇'.repeat(68));
    expect(row(stdout, '136 CPUs')).toBe('_'.repeat(68));
    expect(Math.max(...stdout.split('\n').map(displayWidth))).toBeLessThanOrEqual(80);
  });

  test('leads with the p99 and the throttled periods of a service, and ends on what to change', () => {
    const { stdout } = cli(`run ${service('500m', 'stride')}`);
    // Of every three periods, the first is throttled. The latencies are 112, 112, 113 and 113.
    expect(stdout).toMatch(
      /^api: p99 latency 113 ms, throttled in 33% of periods\n.*nr_periods 300, nr_throttled 100,/,
    );
    expect(stdout).toMatch(/^api\/ +400 +112\.5 +112 +113 +113 +0$/m);
    expect(stdout).not.toMatch(/fair|fewer than/);
    expect(Math.max(...stdout.split('\n').map(displayWidth))).toBeLessThanOrEqual(80);
    expect(stdout.replace(/\s+/g, ' ')).toMatch(
      /took 113 ms: 25 running and 88 throttled\..* up to 100 ms .* from 500m to 1000m .* the p99 is 25 ms\. $/,
    );
  });

  test.each(['stride', 'linux-cfs', 'eevdf'])('the limit that it advises under %s does what it says', (policy) => {
    const [, limit, p99] = prose(`run ${service('500m', policy)}`).match(/ to (\d+m) .* p99 is (\d+) ms/) ?? [];
    const [group] = json(`run ${service(limit, policy)}`).runs[0].groups;
    expect(group).toMatchObject({ throttles: 0, throttled: 0, latency: { p99: Number(p99) } });
    expect(prose(`run ${service(limit, policy)}`)).not.toContain('Raise');
  });

  test('promises no cure where a higher limit is none', () => {
    expect(prose(`run --group g:quota=50 ${OVERLOAD.replace('t:', 't:group=g,')}`)).toMatch(
      /But requests pile up even/,
    );
    const nested = '--group pod:quota=10 --group api:group=pod,quota=15 --job t:group=api,run=20,every=500';
    // Each of the two must allow the 20 ms of a request.
    expect(prose(`run ${nested}`)).toContain(
      'Raise its limit from 150m to 200m (quota=20) and the limit of pod from 100m to 200m (quota=20)',
    );
    const changed = prose('run --group g:quota=10 --job t:group=g,run=20,every=500 --event g:at=700,quota=15');
    expect(changed).toMatch(/slowest request took 110 ms: 20 running and 90 throttled\. $/);
  });

  test('advises on the group that fared worst', () => {
    const groups = '--cpus 8 --group a:limit=500m --group b:limit=200m';
    const jobs = '--job t:count=4,group=a,run=25,every=300 --job u:group=b,run=50,every=300';
    // At 20 ms a period, the last 10 of u's 50 ms are done in the third.
    expect(prose(`run ${groups} ${jobs}`)).toMatch(/b's slowest request took 210 ms.* from 200m to 500m /);
  });

  test('advises a weight where the requests waited for neighbours, and more CPUs where they have none', () => {
    const api = '--group api --job t:group=api,run=10,every=100';
    // With 1 of 4 equal weights, 10 ms take about 40. With 10 of 13 they take about 13.
    expect(prose(`run ${api} --job other:count=3 --policy stride:join=min`)).toMatch(
      /took (3[7-9]|40) ms: 10 running and \d+ waiting for a CPU\. Raise the request of api.* the p99 is 1[2-4] ms/,
    );
    expect(prose(`run ${api.replace('t:', 't:count=3,')}`)).toContain('wait only for each other');
  });

  test('says so if the kernel throttled a group only as its work ended', () => {
    expect(prose(`run ${service('1', 'eevdf')}`)).toMatch(
      /p99 latency 25 ms, throttled in [1-9].* No request was held up/,
    );
  });

  test("gives no advice if a user's policy fails under another limit", () => {
    const cwd = scratch();
    const pick = 'pick(cpu) { if (cpu.now % 100 === 15) throw new Error("no"); return cpu.runnable[0]; }';
    writeFileSync(join(cwd, 'p.js'), `export default () => ({ slice: () => 1, ${pick} });`);
    const { status, stdout } = cli('run --group g:quota=10 --job t:group=g,run=20,every=500 --policy ./p.js', { cwd });
    expect(status).toBe(0);
    expect(stdout).toMatch(/20 running and 90 throttled\.\n$/);
  });

  test('compares the latencies of policies, and says when the p99 is the longest', () => {
    const { stdout } = cli('run --job A:run=5,sleep=5 --policy stride --policy cfs --duration 100');
    expect(stdout).toMatch(/^A +stride +10 +5\.0 +5 +5 +5 +0\nA +cfs +10 +5\.0 .*\nWith fewer than 100 requests/m);
  });

  test('says that fair shares ignore affinity', () => {
    expect(prose('run --cpus 2 --job A:count=2,affinity=0')).toContain('Note: Fair shares ignore affinity');
  });
});

describe('requests that pile up', () => {
  const pile = 'Requests pile up for t: 10 are open, the oldest for 200 ms. t needs 1.25 CPUs';

  test('are in the body of the text report', () => {
    expect(prose(`run ${OVERLOAD}`)).toContain(pile);
    expect(cli(`run ${OVERLOAD}`).stderr).toBe('');
  });

  test.each(['json', 'csv', 'svg', 'perfetto'])('get one note beside %s', (format) => {
    expect(cli(`run ${OVERLOAD} --format ${format}`).stderr.split(pile)).toHaveLength(2);
  });
});

describe('data', () => {
  test('CSV has its new columns at the very end, and only where they apply', () => {
    const header = (line: string): string => cli(`run ${line} --format csv`).stdout.split('\n')[0];
    expect(header('--job A --policy eevdf')).toMatch(/,group,kernel$/);
    expect(header(`${TRIO} --policy eevdf`)).toMatch(/,kernel,cpus,migrations$/);
    expect(csv(`run ${OVERLOAD}`)).toMatchObject([
      {
        requests: '40',
        meanLatency: '122.5',
        p50Latency: '120',
        p99Latency: '220',
        maxLatency: '220',
        unfinished: '10',
      },
    ]);
    expect(csv(`run ${service('500m', 'stride')}`).at(-1)).toMatchObject({
      kind: 'group',
      cpus: '8',
      migrations: '',
      p99Latency: '113',
      throttles: '100',
      periods: '300',
    });
  });

  test('JSON is what the library gives, with the noise rounded off a mean', () => {
    const jobs = [
      { name: 'A', count: 3, affinity: [0, 1] },
      { name: 'r', run: [1, 1, 2], every: 1000, affinity: 2 },
    ];
    const scenario = { cpus: 3, duration: 3000, policy: 'cfs', jobs };
    const cwd = scratch();
    writeFileSync(join(cwd, 's.json'), JSON.stringify(scenario));
    const [run] = json('run s.json', { cwd }).runs;
    expect(run).toEqual(simulate(scenario));
    expect(run.jobs[3].latency.mean).toBe(1.333333333);
    const ran = run.timeline.reduce((sum, { start, end }) => sum + end - start, 0);
    expect(ran).toBe(2 * 3000 + 4);
  });

  test('a slide has a strip for each CPU, and a mark for each move and for the key', () => {
    const { stdout } = cli(`run ${TRIO} --duration 60 --format svg`);
    expect(stdout.match(/>CPU \d</g)).toEqual(['>CPU 0<', '>CPU 1<']);
    expect(stdout).toContain('1 move<');
    expect(stdout.match(/<path d="M[^"]*z"/g)).toHaveLength(2);
    const named = cli('run --cpus 2 --group <g>:quota=10 --job <b>:group=<g>,work=50 --format svg').stdout;
    expect(named).toContain('&lt;g&gt; throttled in 100% of periods');
    expect(named).not.toMatch(/<[bg]>/);
  });

  function perfetto(line: string) {
    const events = JSON.parse(cli(`run ${line} --format perfetto`).stdout).traceEvents;
    const threads = events.filter(({ name }) => name === 'thread_name');
    const tidOf = (thread: string): number => threads.find(({ args }) => args.name === thread).tid;
    const on = (thread: string, phase: string) => events.filter(({ ph, tid }) => ph === phase && tid === tidOf(thread));
    const spans = (thread: string): string[] =>
      on(thread, 'X').map(({ name, ts, dur }) => `${name} ${ts / 1000}+${dur / 1000}`);
    return { events, threads, on, spans };
  }

  test('Perfetto has the jobs, the throttling and the moves of each CPU', () => {
    const { spans } = perfetto(BURST);
    expect(spans('CPU 0').sort()).toEqual(['t1 0+13', 't1 100+7', 'throttled 13+87']);
    expect(spans('api/ on CPU 3').sort()).toEqual(['api 0+12', 'api 100+8', 'throttled 12+88']);
    expect(perfetto(`${TRIO} --duration 60`).on('CPU 0', 'i')).toMatchObject([
      { name: 'move', ts: 40_000, args: { job: 'B', from: 1, to: 0 } },
    ]);
  });

  test("Perfetto's threads are all named and distinct, and no two spans of one overlap", () => {
    const jobs = '--job a:count=4,group=g,run=7,sleep=9 --job b:count=2 --policy eevdf --policy stride';
    const { events, threads } = perfetto(`--cpus 3 --group g:quota=60 ${jobs} --duration 600`);
    const ends = new Map<number, number>(threads.map(({ tid }) => [tid, 0]));
    expect(ends.size).toBe(threads.length);
    for (const { tid, ts, dur } of events.filter(({ ph }) => ph === 'X').sort((a, b) => a.ts - b.ts || a.dur - b.dur)) {
      expect(ts).toBeGreaterThanOrEqual(ends.get(tid) ?? Infinity);
      ends.set(tid, ts + dur);
    }
  });
});

describe('trace', () => {
  test("has a row for each CPU's decision, with the counters of that CPU", () => {
    const rows = csv(`trace ${TRIO} --duration 41 --explain`);
    expect(Object.keys(rows[0]).at(-1)).toBe('cpu');
    // A has had 40 turns of stride 100, and B starts again from 0.
    expect(rows.filter(({ time }) => time === '40')).toMatchObject([
      { cpu: '0', 'pass(A)': '4000', 'pass(B)': '0', 'pass(C)': '', runs: 'B' },
      { cpu: '1', 'pass(A)': '', 'pass(B)': '', runs: 'C' },
    ]);
    expect(rows.at(-2).why).toMatch(/^B moved from CPU 1 to CPU 0 at 40 ms/);
    expect(rows[1].why).toMatch(/C joined CPU 1 at 0 ms: no CPU was idle/);
  });

  test('says on which CPU a group is throttled', () => {
    const rows = csv(`trace ${BURST} --explain`).filter(({ runs, time }) => runs === '(idle)' && Number(time) < 100);
    expect(rows.map(({ time, cpu }) => `${time} ${cpu}`)).toEqual(['12 2', '12 3', '13 0', '13 1']);
    for (const { cpu, why } of rows) expect(why).toContain(`CPU ${cpu} is idle, yet t${Number(cpu) + 1} cannot run`);
  });

  test('a worksheet states what a student needs, and does not give away where a job is', () => {
    const jobs = '--job A:count=2,group=g,run=8,every=30 --job C:affinity=1';
    const sheet = cli(`trace --cpus 2 --balance 25 --group g:tickets=300 ${jobs} --duration 9 --blank`).stdout;
    for (const rule of ['There are 2 CPUs', 'first idle CPU', 'every 25 ms', 'gets a request', 'is split among'])
      expect(sheet).toContain(rule);
    expect(sheet).toMatch(/^job .* every +affinity\ng\/ +300\nA1 .* 8 +30\n.*\nC .* 1\n/m);
    expect(sheet).toMatch(/^ +1 +0( +____){5}\n +1 +1( +____){5}$/m);
    expect(cli('trace --cpus 2 --balance off --job A --duration 1 --blank').stdout).toContain('No CPU ever takes');
  });

  test('a worksheet gives the times of requests that have jitter', () => {
    const line = '--job A:run=1,every=20,jitter=10 --duration 80';
    const [first, second, third, fourth] = json(`run ${line}`).runs[0].timeline.map(({ start }) => start);
    expect(cli(`trace ${line} --blank`).stdout).toContain(`come at ${first}, ${second}, ${third} and ${fourth} ms.`);
  });
});

describe('fairness', () => {
  test('a job with a CPU to itself has its fair share, whatever its weight', () => {
    const [{ error }] = json('fairness --cpus 2 --job A:nice=0 --job B:nice=19 --policy cfs --duration 100').runs;
    expect(error.at(-1)).toMatchObject({ time: 100, max: 0 });
  });

  test('jitter makes the seed matter under any policy', () => {
    const [{ seeds, error }] = json('fairness --job A --job r:run=9,every=30,jitter=20 --policy cfs --seeds 4').runs;
    expect(seeds).toBe(4);
    expect(error.some(({ spread }) => spread > 0)).toBe(true);
  });
});
