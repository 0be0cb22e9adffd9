import { expect, test } from 'vitest';
import { LATER_FOLDER, readKernelTraces } from '../../scripts/kernel-errors.ts';
import { CATALOG } from '../../source/catalog.ts';
import { loadScenario } from '../../source/input/load.ts';
import { measurementOf } from '../../source/measure/measurement.ts';
import { measurementJson } from '../../source/measure/recording/measurement-json.ts';
import { totalLength } from '../../source/timeline/segment.ts';
import { load, savedText } from '../support/real.ts';

const text = savedText();
const { recording } = load(text);

test('a measurement of format 1 opens whole, and is saved as it was', () => {
  const { scenario, runs } = JSON.parse(text);
  const again = JSON.parse(measurementJson(measurementOf(recording)));
  expect(recording.scenario.jobs.map(({ name }) => name)).toEqual(['A', 'B', 'editor', 'D']);
  expect(again.scenario).toEqual(scenario);
  const { finding: _, ...seen } = runs[0];
  expect(again.runs[0]).toMatchObject(seen);
});

test.each([
  ['with a byte-order mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ["in PowerShell's UTF-16", Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['on one line, with its runs first', JSON.stringify({ runs: 0, ...JSON.parse(text) })],
  ['with fields of a later release', text.replace('"stolen"', '"later": [1], "stolen"')],
])('it reads the same %s', (_, bytes) => {
  expect(load(bytes).recording).toEqual(recording);
});

const changed = (change) => {
  const data = JSON.parse(text);
  change(data.runs[0], data);
  return JSON.stringify(data, null, 1);
};
const set = (pick, values) => changed((run, data) => Object.assign(pick(run, data), values));

test.each([
  [text.slice(0, 60), 'it is cut short'],
  [text.slice(0, text.indexOf('}', 3000) + 1), 'it is cut short'],
  [text.replace('"seed": 0,', '"seed": 0'), 'it is not valid JSON, from line 8 on'],
  [set((_, data) => data, { version: undefined }), 'its version is not 1'],
  [set((_, data) => data, { scenario: undefined }), 'its scenario is missing'],
  [set((_, data) => data, { runs: [] }), 'its first run is not the one named "measured"'],
  [set((_, data) => data.scenario, { policy: './mine.js' }), "scenario: its policy is not a kernel's"],
  [set((_, data) => data.scenario, { duration: 1e8 }), 'scenario: it lasts over 60,000 ms'],
  [set((_, data) => data.scenario.jobs[0], { nice: 99 }), 'scenario: jobs[0]: nice: "99" is out of range'],
  [set((run) => run, { kernel: undefined }), 'runs[0].kernel is missing or not valid'],
  [set((run) => run.timeline[3], { end: '9' }), 'runs[0].timeline[3].end is missing or not valid'],
  [set((run) => run.timeline[3], { job: 'Z' }), 'its scenario has no job "Z"'],
  [set((run) => run.timeline[1], { start: 1 }), 'but the turn before has not ended'],
  [set((run) => run.timeline[0], { job: 'D' }), 'when it is not runnable'],
  [set((run) => run.timeline.at(-1), { end: 500 }), 'but the run ends at 400 ms'],
  [changed((run) => run.timeline.splice(0, 1)), 'the turns of A do not add up'],
  [changed((run) => run.changes.reverse()), 'finds it pending'],
  [set((run) => run.changes[1], { at: 300 }), 'is out of order'],
  [set((run) => run.changes.find(({ weight }) => weight), { weight: undefined }), 'has no weight'],
])('a damaged one is refused: %#', (damaged, cause) => {
  expect(() => load(damaged)).toThrow(/^real\.json: this measurement is damaged: /);
  expect(() => load(damaged)).toThrow(cause);
});

test('a newer one, and the report of a simulation, are told for what they are', () => {
  expect(() => load(set((_, data) => data, { version: 2 }))).toThrow('in format 2, but this schedtui reads up to 1');
  expect(() => load('{ "version": 1, "runs": [{ "policy": "stride" }] }')).toThrow('the report of a simulation');
});

test('its text stays text, and a scenario that speaks of runs stays a scenario', () => {
  const hostile = load(set((run) => run, { kernel: '6.1\x1b[2J', differences: ['one\ntwo'] })).recording;
  expect(hostile).toMatchObject({ kernel: '6.1\\x1b[2J', differences: ['one two'] });
  expect(load(`{ title: '"runs": [', jobs: [{ name: A }] }`).scenario.title).toBe('"runs": [');
});

test.each([
  ['real-nice', 'nice-minus-five.eevdf'],
  ['real-nice-cfs', 'nice-minus-five.linux-cfs'],
  ['real-latecomer', 'late-joiner.eevdf'],
  ['real-latecomer-cfs', 'late-joiner.linux-cfs'],
  ['real-latecomer-7.2', 'late-joiner.eevdf-7.2'],
  ['real-editor', 'interactive.eevdf'],
  ['real-editor-cfs', 'interactive.linux-cfs'],
])("%s has the CPU times of the kernel's trace", (name, file) => {
  const trace = new Map([...readKernelTraces(), ...readKernelTraces(LATER_FOLDER)]).get(file);
  const { real, model } = measurementOf(loadScenario(name, CATALOG).recording);
  expect([model.track.label, real.track.stolen]).toEqual([trace.policy, []]);
  for (const job of real.track.jobs) {
    const traced = totalLength(trace.timeline.filter((segment) => segment.job === job.name));
    expect(Math.abs(real.track.jobMetrics(job.id).cpu - traced)).toBeLessThan(1);
  }
});
