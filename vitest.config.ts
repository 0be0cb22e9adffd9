import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { patchFor } from './scripts/patches.ts';

const INK = /node_modules\/ink(-table|-testing-library)?\//;

/** These files take the longest. If one started last, it would run alone while the other cores idled. */
const SLOWEST = /(random-keys|pty|docs|commands\/(dashboard|measure))\.test/;

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOWEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [
    {
      name: 'patches',
      enforce: 'pre',
      // Loading Ink's files here also keeps Vite from warning about their source maps.
      load: (path) => (INK.test(path) ? readFileSync(path, 'utf8').replace(/\/\/# sourceMappingURL.*/, '') : undefined),
      transform: (code, path) => patchFor(path)?.apply(code),
    },
  ],
  oxc: { jsx: { development: false } },
  test: {
    // React as the build has it. In development it records a stack for every element, which doubles the cost of a
    // frame.
    env: { NODE_ENV: 'production' },
    include: ['test/**/*.test.{ts,tsx}'],
    server: { deps: { inline: [INK] } },
    maxWorkers: '100%',
    // The files of one worker share their modules. Loading Ink and the source anew for each would take a fifth of the
    // time.
    isolate: false,
    sequence: { sequencer: SlowestFirst },
    // Only a guard against a hang: no test depends on how fast the machine is.
    testTimeout: 300_000,
  },
});
