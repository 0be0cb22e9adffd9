import { readdirSync, readFileSync } from 'node:fs';
import { CATALOG } from '../../source/catalog.ts';
import { wholeTrack } from '../../source/headless/play-track.ts';
import { createRunConfig } from '../../source/headless/run-config.ts';
import { readInputFile } from '../../source/input/read-file.ts';
import { planCapture } from '../../source/measure/capture/plan.ts';
import { specOf } from './simulate.ts';

export const SAVED = 'test/fixtures/formats/measurement-1.json';
export const savedText = () => readFileSync(SAVED, 'utf8');
export const load = (text) => readInputFile(Buffer.from(text), 'real.json', CATALOG);

/** An unprivileged user's machine. */
export const HOST = {
  kernel: '6.12.5',
  model: specOf('eevdf:slice=1.4,hz=250,arrival=wake'),
  caveats: [],
  lowestNice: 0,
  lowestRegainedNice: 20,
};
export const ROOT = { ...HOST, lowestNice: -20, lowestRegainedNice: -20 };

export const simulated = (scenario) => wholeTrack(createRunConfig(scenario, []), CATALOG.prepare(scenario.policies[0]));

/** The recording of a kernel that does exactly what the scenario's policy does. */
export function idealRecording(scenario, differences = []) {
  const { to, segments, changes: marks } = simulated(scenario);
  const changes = marks
    .filter(({ kind }) => kind !== 'yield')
    .map(({ at, id: job, kind, weight }) => ({ at, job, kind, ...(kind === 'reweigh' && { weight }) }));
  return { scenario, kernel: HOST.kernel, duration: to, differences, changes, timeline: segments };
}

export async function idealMeasurer(scenario) {
  const plan = planCapture(scenario, HOST);
  return idealRecording(plan.scenario, plan.differences);
}

export const threadsOf = (pid) => readdirSync(`/proc/${pid}/task`).length;
