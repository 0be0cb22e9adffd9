import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mergeLogs } from '../../source/measure/capture/merge-logs.ts';
import { planCapture } from '../../source/measure/capture/plan.ts';
import { playJob } from '../../source/measure/capture/worker/play-job.ts';
import { jobSnapshotsAt } from '../../source/measure/job-snapshot.ts';
import { measurementOf } from '../../source/measure/measurement.ts';
import { recordedTrack } from '../../source/measure/recording/recorded-track.ts';
import { verdictOf } from '../../source/measure/verdict.ts';
import { totalLength } from '../../source/timeline/segment.ts';
import { anyScenario, seeded } from '../support/arbitraries.ts';
import { idealRecording, load, ROOT, savedText, simulated } from '../support/real.ts';
import { scenarioOf } from '../support/simulate.ts';

/** A thread's log: its segments as [start, end], and its changes as [at, kind]. */
const log = (segments, ...changes) => ({
  packedSegments: segments.flatMap(([start, end]) => [start, end, Number.NaN]),
  changes: changes.map(([at, kind]) => ({ at, kind })),
});
const ARRIVES = [0, 'arrive'];

function measured(source, jobs, renices = []) {
  const scenario = scenarioOf({ policy: 'eevdf', ...source });
  const plan = { scenario, differences: [], renices, end: scenario.duration ?? 60_000 };
  return measurementOf(mergeLogs(plan, { jobs, renices }, '6.12.1'));
}
const PAIR = [{ name: 'A' }, { name: 'B' }];
const spans = (segments) => segments.map(({ start, end }) => [start, end]);

describe('gaps', () => {
  test("a switch is charged to the next job, and a long gap is another's", () => {
    const { real } = measured({ duration: 20, jobs: PAIR }, [
      log(
        [
          [0, 4],
          [8.02, 9],
          [11, 14],
          [14.05, 16],
        ],
        ARRIVES,
      ),
      log(
        [
          [4.03, 8],
          [16.5, 20],
        ],
        ARRIVES,
      ),
    ]);
    expect(spans(real.track.segments)).toEqual([
      [0, 4],
      [4, 8],
      [8, 9],
      [11, 16],
      [16.5, 20],
    ]);
    expect(spans(real.track.stolen)).toEqual([
      [9, 11],
      [16, 16.5],
    ]);
    // A got 10 ms of our 17.5, in two turns: the other process did not end one.
    expect(real.metrics).toEqual([
      { share: 10 / 17.5, turns: 2, wakeDelay: null },
      { share: 7.5 / 17.5, turns: 2, wakeDelay: null },
    ]);
    expect(real.track.jobMetrics(0)).toMatchObject({ cpu: 10, fair: 8.75, wait: 10, longestRun: 6, longestWait: 4 });
    expect(real.track.totals()).toMatchObject({ switches: 3, idle: 0 });
  });

  test('a job is never made to run before it wakes, nor after it has left', () => {
    const { real } = measured({ duration: 10, jobs: PAIR }, [
      log(
        [
          [0, 3],
          [4.06, 6],
        ],
        ARRIVES,
        [6, 'finish'],
      ),
      log(
        [
          [3.08, 4],
          [6.09, 10],
        ],
        [3.02, 'arrive'],
        [4, 'sleep'],
        [6.05, 'wake'],
      ),
    ]);
    expect(spans(real.track.segments)).toEqual([
      [0, 3.08],
      [3.08, 4],
      [4, 6],
      [6.09, 10],
    ]);
    expect(real.metrics[1].wakeDelay).toBeCloseTo((0.06 + 0.04) / 2, 9);
  });

  test('a CPU that sleeps with its job, and is slow to wake, has had nothing stolen', () => {
    const sleeper = log(
      [
        [0.4, 1.4],
        [11.9, 12.9],
        [26, 27],
      ],
      ARRIVES,
      [1.4, 'sleep'],
      [11.4, 'wake'],
      [12.9, 'sleep'],
      [22.9, 'wake'],
      [27, 'finish'],
    );
    const { real } = measured({ jobs: [{ name: 'A', run: 1, sleep: 10, work: 3 }] }, [sleeper]);
    expect(spans(real.track.stolen)).toEqual([[22.9, 26]]);
    expect(real.track.totals()).toMatchObject({ duration: 27, idle: 20.9 });
    expect(real.metrics[0]).toMatchObject({ turns: 3, wakeDelay: expect.closeTo((0.5 + 3.1) / 2, 9) });
  });

  test('a wake-up that never led to a turn has no delay, and a renice of the dead is dropped', () => {
    const { real, recording } = measured(
      { duration: 30, jobs: PAIR },
      [log([[0, 20]], ARRIVES, [20, 'kill']), log([[20, 30]], [5, 'arrive'], [6, 'sleep'], [18, 'wake'])],
      [
        { at: 10, job: 0, nice: 5 },
        { at: 25, job: 0, nice: 6 },
      ],
    );
    expect(real.metrics[1].wakeDelay).toBe(2);
    expect(recording.changes.filter(({ kind }) => kind === 'reweigh')).toEqual([
      { at: 10, job: 0, kind: 'reweigh', weight: 335 },
    ]);
  });

  test('threads that ran at once are no measurement', () => {
    expect(() => measured({ duration: 9, jobs: PAIR }, [log([[0, 5]], ARRIVES), log([[4, 9]], ARRIVES)])).toThrow(
      'cannot have happened on one CPU: B runs from 4 to 9 ms',
    );
  });

  test.each([
    [20, false, 'Kernel and model agree: shares within 0.0 points, total turns within 0%.'],
    [21, true, 'This run is too disturbed to mean much: others took 21% of the time'],
  ])('with %d ms of 100 stolen, being disturbed is %s', (ms, isDisturbed, finding) => {
    const verdict = verdictOf(
      measured({ duration: 100, jobs: [{ name: 'A' }] }, [
        log(
          [
            [0, 10],
            [10 + ms, 100],
          ],
          ARRIVES,
        ),
      ]),
    );
    expect(verdict).toMatchObject({ isDisturbed, finding: expect.stringContaining(finding) });
    expect(verdict.caveats[0]).toContain(`took ${ms} ms; shares are of the ${100 - ms} ms that our jobs got`);
  });

  test('a kernel that gives one of two equal jobs three quarters differs from its model', () => {
    const unfair = measured({ duration: 400, jobs: PAIR }, [log([[0, 300]], ARRIVES), log([[300, 400]], ARRIVES)]);
    // The model changes job at each of 100 timer ticks.
    expect(verdictOf(unfair).finding).toContain('differ: shares by up to 25.0 points, total turns by 98%');
  });

  test('jobs that finish are judged by when, and a run in which none ran is not judged', () => {
    const jobs = [
      { name: 'A', work: 200 },
      { name: 'B', work: 200, nice: 10 },
    ];
    const turns = (from, step, count) =>
      Array.from({ length: count }, (_, index) => [from + index * step, from + index * step + step / 2]);
    // Here nice has no effect, so A finishes at 380 ms. At 1024 : 110 it would at about 221.
    const deaf = measured({ jobs }, [
      log(turns(0, 40, 10), ARRIVES, [380, 'finish']),
      log(turns(20, 40, 10), ARRIVES, [400, 'finish']),
    ]);
    expect(verdictOf(deaf).finding).toMatch(
      /differ: shares by up to 0\.0 .* their work sets the shares\. Finishes are up to 1(5[5-9]|6[0-4]) ms apart/,
    );
    const empty = measured({ duration: 100, jobs: [{ name: 'A', arrive: 500 }] }, [log([])]);
    expect(verdictOf(empty).finding).toBe('No job ran, so there is nothing to compare.');
  });

  // The model's job finishes at 100 ms. The real one loses the CPU five times for 4 ms, so it may finish later by the
  // 20 ms stolen, plus its longest wait of 4 ms, plus 5% of the model's 100 ms: 29 ms in all.
  test.each([
    [120, 'agree'],
    [129, 'agree'],
    [130, 'differ'],
  ])('stolen time excuses a late finish: with 20 ms stolen and a finish at %d, they %s', (finish, outcome) => {
    const segments = [0, 14, 28, 42, 56].map((start) => [start, start + 10]);
    const thread = log([...segments, [70, finish]], ARRIVES, [finish, 'finish']);
    const verdict = verdictOf(measured({ jobs: [{ name: 'A', work: 100 }] }, [thread]));
    expect(verdict).toMatchObject({ stolen: 20, isDisturbed: false });
    expect(verdict.finding).toContain(`Kernel and model ${outcome}:`);
    expect(verdict.finding).toContain(`Finishes are up to ${finish - 100} ms apart.`);
  });

  test('one of a crowd that is starved is a difference, though its share is under two points', () => {
    const turnsOf = (id) =>
      Array.from({ length: id < 63 ? 8 : 0 }, (_, round) => [4 * (63 * round + id), 4 * (63 * round + id + 1)]);
    const logs = Array.from({ length: 64 }, (_, id) => log(turnsOf(id), ARRIVES));
    expect(verdictOf(measured({ duration: 2016, jobs: [{ name: 'w', count: 64 }] }, logs)).finding).toContain(
      'differ: shares by up to 1.',
    );
  });

  test('those of a real run give each job the CPU time that the kernel charged it', () => {
    const { scenario, jobs, charged } = JSON.parse(readFileSync('test/fixtures/gaps.json', 'utf8'));
    const { real } = measured(
      scenario,
      jobs.map(({ stints, changes }) => ({ packedSegments: stints, changes })),
    );
    const { segments, stolen } = real.track;
    // The kernel also charges a job for the interrupts that fall in its turns, and for waking.
    for (const [id, ms] of charged.entries())
      expect(Math.abs(real.track.jobMetrics(id).cpu - ms)).toBeLessThan(0.03 * ms + 2);
    expect(totalLength(segments) + totalLength(stolen) + real.track.totals().idle).toBeCloseTo(600, 2);
    expect(real.metrics[0].share / (real.metrics[0].share + real.metrics[1].share)).toBeCloseTo(1024 / 1359, 1);
  });
});

test("a recording's metrics are the engine's, if the kernel did what the model does", () => {
  fc.assert(
    fc.property(anyScenario, (source) => {
      const scenario = scenarioOf({ ...source, policy: 'eevdf', duration: 300 });
      const [ours, engine] = [recordedTrack(idealRecording(scenario)), simulated(scenario)];
      for (const { id } of engine.jobs) {
        // A sleep of no length, which only events can make, breaks a real wait or turn but not a simulated one.
        const isBroken = engine.changes.some(
          (a) =>
            a.id === id &&
            a.kind === 'wake' &&
            engine.changes.some((b) => b.id === id && b.kind === 'sleep' && b.at === a.at),
        );
        // Latencies are not worked out for a recording.
        const { fair, longestRun, longestWait, latency: _, ...rest } = engine.jobMetrics(id);
        expect(ours.jobMetrics(id)).toMatchObject({
          ...rest,
          fair: expect.closeTo(fair, 2),
          ...(!isBroken && { longestRun, longestWait }),
        });
      }
      const { worstUnfairness, ...totals } = engine.totals();
      expect(ours.totals()).toEqual({ ...totals, worstUnfairness: expect.closeTo(worstUnfairness, 2) });
    }),
    seeded(),
  );
});

test('a thread with a CPU to itself goes through what the engine puts its job through', () => {
  fc.assert(
    fc.property(anyScenario, ({ jobs: [{ slice, ...job }], events }) => {
      fc.pre(![job.sleep].flat().includes(0));
      const own = events.filter((event) => event.job === job.name && event.do);
      const plan = planCapture(scenarioOf({ duration: 300, jobs: [job], events: own }), ROOT);
      let now = 0;
      const thread = {
        sleepUntil(time) {
          now = Math.max(now, time);
        },
        spin(ms, until) {
          const ran = Math.min(ms, until - now);
          now += ran;
          return { ran, at: now };
        },
      };
      const before = (changes) => changes.flatMap(({ at, kind }) => (at < 300 ? `${kind} ${at}` : []));
      expect(before(playJob(plan.jobs[0], 300, thread))).toEqual(before(simulated(plan.scenario).changes));
    }),
    seeded(500),
  );
});

test("the kernel's vruntime is its reading at the next turn while a job waits, and grows by weight while it runs", () => {
  const { real, recording } = measurementOf(load(savedText()).recording);
  const { timeline } = recording;
  const turn = timeline.find(({ job, start, end }) => job === 1 && end - start > 3.5);
  const now = Math.round(turn.start) + 2;
  const [a, b, , d] = jobSnapshotsAt(real, now);
  expect(a).toMatchObject({
    isRunning: false,
    vruntime: timeline.find(({ job, start }) => job === 0 && start > now).vruntime,
  });
  expect(b).toMatchObject({
    isRunning: true,
    vruntime: expect.closeTo(turn.vruntime + ((now - turn.start) * 1024) / 335, 6),
  });
  expect(d).toMatchObject({ state: 'pending', vruntime: undefined });
});

test.each([
  [40, ['arrive 0', 'sleep 40', 'wake 60']],
  [288, ['arrive 0']],
])(
  'a job that is told at 20 ms to sleep until 60, and next has the CPU at %d, sleeps only if it can',
  (seen, expected) => {
    const events = [
      { at: 20, action: 'sleep' },
      { at: 60, action: 'wake' },
    ];
    const thread = { sleepUntil() {}, spin: (_, until) => ({ ran: 0, at: Math.max(until, seen) }) };
    const changes = playJob({ arrive: 0, work: Infinity, run: [Infinity], sleep: [0], events }, 400, thread);
    expect(changes.map(({ kind, at }) => `${kind} ${at}`)).toEqual(expected);
  },
);
