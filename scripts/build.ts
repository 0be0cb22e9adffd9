// Bundles the program into dist/, so that it starts quickly and installs with no dependencies.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { PATCHED_FILES, patch } from './patches.ts';

const patches: Plugin = {
  name: 'patches',
  setup({ onLoad }) {
    onLoad({ filter: PATCHED_FILES }, ({ path }) => ({ contents: patch(path, readFileSync(path, 'utf8')) }));
  },
};

/** Importing one of Node's modules evaluates all of its lazy parts, such as streams. Requiring it does not. */
const lazyBuiltins: Plugin = {
  name: 'lazy-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(node:)?(fs|util)$/ }, ({ path, namespace }) =>
      namespace === 'builtin' ? { external: true } : { path: path.replace('node:', ''), namespace: 'builtin' },
    );
    onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require('node:${path}');`,
    }));
  },
};

function licenceNotices(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')) as Record<
      string,
      string
    >;
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : ''}\n`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['source/cli.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: !process.argv.includes('--readable'),
  metafile: true,
  legalComments: 'none',
  define: { 'process.env.NODE_ENV': '"production"' },
  // Some of the bundled packages are CommonJS, and require Node's own modules.
  banner: {
    js: "import { createRequire as createRequire_ } from 'node:module'; const require = createRequire_(import.meta.url);",
  },
  plugins: [patches, lazyBuiltins],
});
writeFileSync('dist/LICENSES.txt', licenceNotices(Object.keys(metafile.inputs)));
chmodSync('dist/cli.js', 0o755);
