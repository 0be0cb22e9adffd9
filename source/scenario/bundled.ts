import { existsSync, readFileSync } from 'node:fs';
import { DEFAULT_POLICY } from '../policies/index.ts';
import { readScenario } from './read.ts';
import type { Scenario } from './types.ts';

/** The files in scenarios/, in teaching order. */
export const BUNDLED: readonly string[] = [
  'lottery-luck',
  'trio',
  'your-turn',
  'latecomer',
  'latecomer-rules',
  'long-sleeper',
  'heavy-and-light',
  'cfs-four',
  'cfs-ten',
  'cfs-nice',
  'renice',
  'cfs-latecomer',
  'editor',
  'linux-two-equal',
  'linux-latecomer',
  'linux-editor',
  'eevdf-slice',
];

/** What runs when nothing is named: the book's three jobs, without end. */
export const DEFAULT_SCENARIO: Scenario = {
  title: 'Three jobs',
  policies: [DEFAULT_POLICY],
  seed: 0,
  jobs: [
    { name: 'A', tickets: 100 },
    { name: 'B', tickets: 50 },
    { name: 'C', tickets: 250 },
  ],
  events: [],
  notes: [],
};

export function loadBundled(name: string): Scenario {
  // This file is one folder below the package once it is built, and two before.
  const built = new URL(`../scenarios/${name}.yaml`, import.meta.url);
  const file = existsSync(built) ? built : new URL(`../../scenarios/${name}.yaml`, import.meta.url);
  return readScenario(readFileSync(file), name);
}
