/** A change made to a library as it is loaded, alike in the build and in the tests. */
export interface Patch {
  /** The end of the path of the file to change. */
  readonly file: string;
  apply(code: string): string;
}

/** The most texts that each of Ink's caches may hold. */
const CACHED_TEXTS = 500;

/** Replaces `text` once. Fails the build if a new version of the library no longer has the text. */
function replace(code: string, text: string, replacement: string): string {
  if (!code.includes(text)) throw new Error(`cannot patch a library: "${text}" is gone`);
  return code.replace(text, () => replacement);
}

export const PATCHES: readonly Patch[] = [
  {
    // ink-table is CommonJS and requires Ink, which is an ES module. The patch wraps it in an ES module too.
    file: '/ink-table/dist/index.js',
    apply: (code) => `
      import * as ink from 'ink';
      import hash from 'object-hash';
      import react from 'react';
      const modules = { ink, react, 'object-hash': hash };
      const table = {};
      ((exports, require) => { ${code.replace(/\/\/# sourceMappingURL.*/, '')} })(table, (name) => modules[name]);
      export default table.default;`,
  },
  // Ink's two text caches never evict, which would cost 0.8 GB an hour.
  {
    file: '/ink/build/measure-text.js',
    apply: (code) => replace(code, 'cache.set(', `if (cache.size >= ${CACHED_TEXTS}) cache.clear();\ncache.set(`),
  },
  {
    file: '/ink/build/wrap-text.js',
    apply: (code) =>
      replace(
        replace(code, 'const cache = {};', 'let cache = {}, size = 0;'),
        'cache[cacheKey] = ',
        `if (++size % ${CACHED_TEXTS} === 0) cache = {};\ncache[cacheKey] = `,
      ),
  },
  // This file imports react-devtools-core, which we do not install, so it is emptied.
  { file: '/ink/build/devtools.js', apply: () => '' },
];

export function patchFor(path: string, patches = PATCHES): Patch | undefined {
  return patches.find(({ file }) => path.replaceAll('\\', '/').endsWith(file));
}
