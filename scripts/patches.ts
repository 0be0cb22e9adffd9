import { fileURLToPath } from 'node:url';
import { STYLE, UNUSUAL } from '../source/text/width.ts';

const COMPOSITOR = JSON.stringify(fileURLToPath(new URL('../source/terminal/compositor.ts', import.meta.url)));

/** Changes made to libraries as they are loaded, alike in the build and in the tests. */
interface Patch {
  readonly file: RegExp;
  apply(code: string): string;
}

/** Fails the build if a new version of the library no longer has the text. */
function replace(code: string, text: string, replacement: string): string {
  if (!code.includes(text)) throw new Error(`cannot patch a library: "${text}" is gone`);
  return code.replace(text, () => replacement);
}

const PATCHES: readonly Patch[] = [
  {
    // ink-table is CommonJS and requires Ink, which is an ES module. It also keys rows by a SHA-1 of their contents,
    // which costs time and remounts them; the index in the key is enough.
    file: /ink-table\/dist\/index\.js$/,
    apply: (code) => `
      import * as ink from 'ink';
      import react from 'react';
      const modules = { ink, react, 'object-hash': { sha1: () => '' } };
      const table = {};
      ((exports, require) => { ${code.replace(/\/\/# sourceMappingURL.*/, '')} })(table, (name) => modules[name]);
      export default table.default;`,
  },
  {
    // Ink's two text caches never evict. This one is bounded, and the other goes with the wrapping below.
    file: /ink\/build\/measure-text\.js$/,
    apply: (code) => replace(code, 'cache.set(', 'if (cache.size >= 500) cache.clear();\ncache.set('),
  },
  { file: /ink\/build\/wrap-text\.js$/, apply: () => `export { cutLines as default } from ${COMPOSITOR};` },
  { file: /ink\/build\/output\.js$/, apply: () => `export { default } from ${COMPOSITOR};` },
  { file: /ink\/build\/devtools\.js$/, apply: () => '' },
  {
    // Yoga fetches its own inlined WebAssembly, which loads Node's whole HTTP client. It has a fallback.
    file: /yoga-wasm-base64-esm\.js$/,
    apply: (code) => `const fetch = undefined;\n${code}`,
  },
  {
    // string-width sets up Unicode tables as it loads, and is slow on box lines. Do that only for text that needs it.
    file: /string-width\/index\.js$/,
    apply(code) {
      const imports = code.match(/^import .*$/gm) ?? [];
      const body = replace(code.replace(/^import .*$/gm, ''), 'export default function', 'function');
      // Even a regular expression that never runs is compiled with its file, unless it is made from a string.
      const deferred = body.replace(
        /= \/(.+)\/v;$/gm,
        (_, pattern: string) => `= new RegExp(${JSON.stringify(pattern)}, 'v');`,
      );
      return `${imports.join('\n')}
        const load = () => { ${deferred}; return stringWidth; };
        let measure;
        export default (text, options) => {
          const visible = String(text).replace(${STYLE}, '');
          return ${UNUSUAL}.test(visible) ? (measure ??= load())(text, options) : visible.length;
        };`;
    },
  },
  {
    // yargs lays out a command's help on every run, in case the command later asks for it. Ours never do.
    file: /yargs\/build\/lib\/command\.js$/,
    apply: (code) => replace(code, 'yargs.getInternalMethods().getUsageInstance().cacheHelpMessage();', ''),
  },
  {
    // Looking at process.stdout, as yargs and node:assert both do, loads Node's sockets and makes a pipe non-blocking.
    file: /yargs\/lib\/platform-shims\/esm\.mjs$/,
    apply(code) {
      const assertions = `
        const strictEqual = (a, b, message) => a === b || require('assert').strictEqual(a, b, message);
        const notStrictEqual = (a, b, message) => a !== b || require('assert').notStrictEqual(a, b, message);`;
      const fixedWidth = replace(
        code,
        "typeof process.stdout.columns !== 'undefined' ? process.stdout.columns : null",
        '80',
      );
      return replace(fixedWidth, "import { notStrictEqual, strictEqual } from 'assert'", assertions);
    },
  },
];

export const PATCHED_FILES = new RegExp(PATCHES.map(({ file }) => file.source.replaceAll('\\/', '[\\\\/]')).join('|'));

export function patch(path: string, code: string): string | undefined {
  return PATCHES.find(({ file }) => file.test(path.replaceAll('\\', '/')))?.apply(code);
}
