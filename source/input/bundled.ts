// The scenarios and the saved measurements that ship with schedtui, which a user can open by name.
import type { Catalog } from '../catalog.ts';
import { readPackaged } from '../files/packaged.ts';
import { DEFAULT_POLICY, type Scenario } from '../scenario/scenario.ts';
import { readScenario } from './read-file.ts';

/** The policies of the book's chapter 9: lottery, stride, and CFS as the book describes it. */
const BOOK_SCENARIOS = [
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
];

const LINUX_SCENARIOS = ['linux-two-equal', 'eevdf-queue', 'linux-latecomer', 'linux-editor', 'eevdf-slice'];

const ADVANCED_SCENARIOS = [
  'eevdf-renice',
  'currencies',
  'build-ungrouped',
  'build-grouped',
  'nice-across-groups',
  'cpu-limit',
  'trio-two-cpus',
  'three-on-two',
  'nice-idle-machine',
  'service',
];

/** The files in scenarios/, in teaching order. */
export const BUNDLED_SCENARIOS: readonly string[] = [...BOOK_SCENARIOS, ...LINUX_SCENARIOS, ...ADVANCED_SCENARIOS];

/**
 * The scenarios of the guided tour. It skips `latecomer`, which the viewer has just acted out in `your-turn`, and
 * `compensation`, which is a digression.
 */
export const TOUR: readonly string[] = [
  ...BOOK_SCENARIOS.filter((name) => name !== 'latecomer' && name !== 'compensation'),
  ...LINUX_SCENARIOS,
];

/** The index in `TOUR` of the first stop that goes beyond the book's chapter. */
export const FIRST_LINUX_STOP = TOUR.indexOf(LINUX_SCENARIOS[0]);

/** The files in recordings/. */
export const BUNDLED_RECORDINGS: readonly string[] = [
  ...['nice', 'latecomer', 'editor'].flatMap((subject) => [`real-${subject}`, `real-${subject}-cfs`]),
  'real-latecomer-7.2',
];

/**
 * The time, in ms, at which the dashboard opens the default scenario. The passes have grown by then, so a job that is
 * added at once with a pass of 0 keeps the CPU for 20 ms while it catches up.
 */
export const DEFAULT_SCENARIO_START = 80;

/** The scenario that runs when none is named: the three jobs of the book's stride example, which never finish. */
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

/** `name` must be a bundled scenario or a bundled recording. */
export function bundledBytes(name: string): Uint8Array {
  return readPackaged(BUNDLED_RECORDINGS.includes(name) ? `recordings/${name}.json` : `scenarios/${name}.yaml`);
}

export function loadBundled(name: string, catalog: Catalog): Scenario {
  return readScenario(bundledBytes(name), name, catalog);
}
