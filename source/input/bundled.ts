import type { Catalog } from '../catalog.ts';
import { readPackaged } from '../files/packaged.ts';
import { DEFAULT_POLICY, type Scenario } from '../scenario/scenario.ts';
import { readScenario } from './read-file.ts';

const MAIN_ROAD: readonly string[] = [
  'lottery-luck',
  'trio',
  'your-turn',
  'latecomer',
  'latecomer-rules',
  'long-sleeper',
  'heavy-and-light',
  'compensation',
  'cfs-four',
  'cfs-ten',
  'cfs-nice',
  'renice',
  'cfs-latecomer',
  'editor',
  'linux-two-equal',
  'eevdf-queue',
  'linux-latecomer',
  'linux-editor',
  'eevdf-slice',
];

const BEYOND = ['eevdf-renice', 'currencies', 'build-ungrouped', 'build-grouped', 'nice-across-groups', 'cpu-limit'];

/** The files in scenarios/, in teaching order. */
export const BUNDLED: readonly string[] = [...MAIN_ROAD, ...BEYOND];

/** The viewer has just played `latecomer` in `your-turn`, and `compensation` is a side road. */
export const TOUR: readonly string[] = MAIN_ROAD.filter((name) => name !== 'latecomer' && name !== 'compensation');

/** The files in recordings/. */
export const RECORDINGS: readonly string[] = ['nice', 'latecomer', 'editor'].flatMap((subject) => [
  `real-${subject}`,
  `real-${subject}-cfs`,
]);

/** The instant at which the default scenario opens, so that a job added at once has 20 ms to catch up. */
export const HEAD_START = 80;

/** What runs when nothing is named: the book's three jobs, without end. */
export const DEFAULT_SCENARIO: Scenario = {
  title: 'Three jobs',
  policies: [DEFAULT_POLICY],
  seed: 0,
  groups: [],
  jobs: [
    { name: 'A', tickets: 100 },
    { name: 'B', tickets: 50 },
    { name: 'C', tickets: 250 },
  ],
  events: [],
  notes: [],
};

export function bundledBytes(name: string): Uint8Array {
  return readPackaged(RECORDINGS.includes(name) ? `recordings/${name}.json` : `scenarios/${name}.yaml`);
}

export function loadBundled(name: string, catalog: Catalog): Scenario {
  return readScenario(bundledBytes(name), name, catalog);
}
