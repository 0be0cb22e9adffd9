// What a measurement says about the machine that it was made on, before and after it has been saved.
import { expect, test } from 'vitest';
import { mergeLogs } from '../../source/measure/capture/merge-logs.ts';
import { planCapture } from '../../source/measure/capture/plan.ts';
import { measurementOf } from '../../source/measure/measurement.ts';
import { measurementJson } from '../../source/measure/recording/measurement-json.ts';
import { measurementText } from '../../source/measure/reports/measurement-text.ts';
import { verdictOf } from '../../source/measure/verdict.ts';
import { load, ROOT, savedText } from '../support/real.ts';
import { equalJobs, scenarioOf, specOf } from '../support/simulate.ts';

/** The verdict, which must be the same once the measurement has been saved and opened again. */
function verdictOn(recording) {
  const measurement = measurementOf(recording);
  const verdict = verdictOf(measurement);
  expect(verdictOf(measurementOf(load(measurementJson(measurement)).recording))).toEqual(verdict);
  return verdict;
}

/** Four jobs take turns for 400 ms. `job` says who has the nth turn, and `lost` ms are cut from each turn's end. */
function takingTurns(policy, turn, { lost = 0, job = (index) => index % 4, ...more } = {}) {
  const timeline = Array.from({ length: Math.floor(400 / turn) }, (_, index) => ({
    start: index * turn,
    end: (index + 1) * turn - lost,
    job: job(index),
  }));
  const changes = [0, 1, 2, 3].map((id) => ({ at: 0, job: id, kind: 'arrive' }));
  const scenario = scenarioOf({ policy, duration: 400, jobs: equalJobs(4) });
  return { scenario, kernel: '7.2.12', duration: 400, differences: [], changes, timeline, ...more };
}

test('with the precise timer and a slice under 1 ms, only the shares are judged', () => {
  expect(verdictOn(takingTurns('eevdf:kernel=7.2,slice=0.5', 0.5)).finding).toMatch(
    /^Kernel and model agree: shares within [\d.]+ points\. Only shares are judged, since the precise timer .* 0\.5 ms/,
  );
  const unfair = takingTurns('eevdf:kernel=7.2,slice=0.5', 0.5, { job: (index) => Math.min(3, index % 5) });
  expect(verdictOn(unfair).finding).toMatch(/^Kernel and model differ: shares by up to 1\d\.\d points\. Only shares/);
});

test.each([
  ['eevdf:kernel=7.2,slice=1', 0.5, 'differ'],
  ['eevdf:kernel=6.18,slice=0.5', 0.5, 'differ'],
  ['eevdf:kernel=6.18,slice=0.5', 4, 'agree'],
])('otherwise turns are judged: under %s with real turns of %d ms, they %s', (policy, turn, outcome) => {
  expect(verdictOn(takingTurns(policy, turn)).finding).toMatch(new RegExp(`${outcome}: shares .*, total turns`));
});

test('under the precise timer, turns may be a quarter off, and a larger difference gets its likely cause', () => {
  // Slices of 5 ms make 80 turns, and the first round of half slices two more.
  const finding = (turn) => verdictOn(takingTurns('eevdf:kernel=7.2,slice=5,hz=1000', turn)).finding;
  expect(finding(4)).toMatch(/agree: .* total turns within 2[1-5]%\.$/);
  expect(finding(2.5)).toMatch(/differ: .*%\. Under the precise timer, near ties/);
});

test('turns are not judged if the timer rate is a guess', () => {
  expect(verdictOn(takingTurns('eevdf:kernel=6.18', 10)).finding).toContain('differ');
  expect(verdictOn(takingTurns('eevdf:kernel=6.18', 10, { assumedHz: true })).finding).toBe(
    "Kernel and model agree: shares within 0.0 points. Only shares are judged, since turns depend on the kernel's timer rate, which the model may not have.",
  );
});

test('jobs that finish are judged by when they do, even if turns are not', () => {
  // A should finish first, at about 110 ms. Here the two take turns, so it does at 196.
  const jobs = [
    { name: 'A', work: 100 },
    { name: 'B', work: 100, nice: 10 },
  ];
  const { timeline, ...rest } = takingTurns('eevdf', 4, { job: (index) => index % 2, assumedHz: true });
  const changes = [...rest.changes.slice(0, 2), ...[0, 1].map((job) => ({ at: 196 + 4 * job, job, kind: 'finish' }))];
  const scenario = scenarioOf({ policy: 'eevdf', jobs });
  expect(verdictOn({ ...rest, scenario, duration: 200, changes, timeline: timeline.slice(0, 50) }).finding).toMatch(
    /^Kernel and model differ: shares by up to 0\.0 points\. Only shares and finishes are judged/,
  );
});

const limit = (throttled) => ({ limit: { quota: 50, period: 100, throttles: 4, throttled } });

// Half of the 400 ms is lost.
test.each([
  [
    'a limit',
    limit(195),
    /50% of the time .* mostly to .* CPU limit of 0.5 CPUs \(50 ms in every 100\)\. Raise the limit/,
  ],
  ['a hypervisor', { hypervisor: 150 }, /50% of the time .* mostly to the hypervisor/],
  ['what is not known', { ...limit(20), hypervisor: 20 }, /others took 50% .* when the machine is quieter/],
])('a run that is disturbed by %s says so', (_, cause, finding) => {
  expect(verdictOn(takingTurns('eevdf', 4, { lost: 2, ...cause }))).toMatchObject({
    isDisturbed: true,
    finding: expect.stringMatching(finding),
  });
});

test('lost time is put down to no one cause, unless the kernel counted it', () => {
  const caveats = (cause) => verdictOn(takingTurns('eevdf', 4, { lost: 0.25, ...cause })).caveats;
  expect(caveats({})[0]).toMatch(/^Other processes, interrupts or a hypervisor took 25 ms/);
  expect(caveats({ ...limit(9), hypervisor: 30 }).slice(0, 3)).toEqual([
    expect.stringMatching(/^A CPU limit, other processes, interrupts or a hypervisor took 25 ms/),
    expect.stringMatching(/^In 4 periods, schedtui was throttled by .* 0.5 CPUs/),
    "The hypervisor's part was up to 25 ms.",
  ]);
});

test('the model is given a renice at the time at which it was made, and not one that never was', () => {
  const events = [
    { at: 50, job: 'B', nice: 0 },
    { at: 60, job: 'A', do: 'kill' },
    { at: 99, job: 'B', nice: 5 },
  ];
  const plan = planCapture(scenarioOf({ duration: 100, jobs: [{ name: 'A' }, { name: 'B', nice: 19 }], events }), ROOT);
  const arrives = { at: 0, kind: 'arrive' };
  const jobs = [
    { packedSegments: [0, 60, Number.NaN], changes: [arrives, { at: 60, kind: 'kill' }] },
    { packedSegments: [60, 100, Number.NaN], changes: [arrives] },
  ];
  const { recording, model } = measurementOf(
    mergeLogs(plan, { jobs, renices: [{ at: 71.8, job: 1, nice: 0 }] }, '6.12'),
  );
  expect(recording.scenario.events).toEqual([events[1], { at: 72, job: 'B', nice: 0 }]);
  expect(model.track.changes.filter(({ kind }) => kind === 'reweigh').map(({ at }) => at)).toEqual([72]);
  expect(recording.differences.at(-1)).toBe('A renice due at 50 ms came at 72, so the model is given the real time.');
});

test('a measurement of Linux 6.18 that was saved with the model of 6.12 keeps that model, and says so', () => {
  const measurement = measurementOf(load(savedText()).recording);
  expect(measurement.recording.scenario.policies).toEqual([specOf('eevdf:slice=1.4,hz=250,arrival=wake')]);
  expect(JSON.parse(measurementJson(measurement)).runs[1]).toMatchObject(JSON.parse(savedText()).runs[1]);
  const text = measurementText(measurement);
  expect(text).toContain('model  eevdf:slice=1.4,hz=250,arrival=wake (Linux 6.12)');
  expect(text).toContain('Linux 6.18 is newer than the model, which follows 6.12.');
});
