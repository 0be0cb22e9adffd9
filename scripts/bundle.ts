// Builds what is published: the program, the library with its types, the program of a measurement's worker threads, and
// the licences of the packages that are bundled in.

import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import ts from 'typescript';
import { internalNames } from './internal-names.ts';
import { PATCHES, type Patch, patchFor } from './patches.ts';

const OPTIONS = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: !process.argv.includes('--readable'),
  metafile: true,
  // These make esbuild turn such regular expressions into calls of `new RegExp`. V8 builds a literal's Unicode sets
  // once to check it and again to use it, and for the literals in string-width that takes 20 ms each time.
  supported: { 'regexp-set-notation': false, 'regexp-unicode-property-escapes': false },
  legalComments: 'none',
} as const satisfies BuildOptions;

/** Builds the package into `folder`. What was there is replaced only once all has gone well. */
export async function bundle(folder: string, patches = PATCHES): Promise<void> {
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft);
  try {
    const inputs = [...(await bundleProgram('source/cli.ts', draft, patches)), ...(await bundleLibrary(draft))];
    chmodSync(`${draft}/cli.js`, 0o755);
    // A worker thread is started from a file, so its program must be one of its own.
    await build({ ...OPTIONS, entryPoints: ['source/measure/capture/worker/worker.ts'], outdir: draft });
    writeDeclarations('index.ts', `${draft}/types`);
    writeFileSync(`${draft}/LICENSES.txt`, licenceNotices(inputs));
    const old = `${folder}.old`;
    rmSync(old, { recursive: true, force: true });
    if (existsSync(folder)) renameSync(folder, old);
    renameSync(draft, folder);
    rmSync(old, { recursive: true, force: true });
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Bundles a program that uses Ink, split at each lazy import. Returns the paths of the files that went into it. */
export async function bundleProgram(entry: string, outdir: string, patches: readonly Patch[]): Promise<string[]> {
  const unused = new Set(patches);
  const patcher: Plugin = {
    name: 'patches',
    setup({ onLoad }) {
      onLoad({ filter: /node_modules/ }, ({ path }) => {
        const patch = patchFor(path, patches);
        if (!patch) return undefined;
        unused.delete(patch);
        return { contents: patch.apply(readFileSync(path, 'utf8')) };
      });
    },
  };
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: [entry],
    outdir,
    splitting: true,
    // If `fetch` exists, Yoga uses it to read its own inlined WebAssembly, and so loads Node's whole HTTP client.
    define: { 'process.env.NODE_ENV': '"production"', fetch: 'undefined' },
    // Some of the bundled packages are CommonJS, and require Node's own modules.
    banner: {
      js:
        "import { createRequire as createRequire_ } from 'node:module'; " +
        'const require = createRequire_(import.meta.url);',
    },
    plugins: [patcher],
  });
  if (unused.size > 0) throw new Error(`no file was there to patch: ${[...unused].map(({ file }) => file).join(', ')}`);
  return Object.keys(metafile.inputs);
}

/**
 * The library shows nothing, yet each policy refers to its explanation and its glossary, which are an eighth of all
 * the code. With those references gone, esbuild leaves them out as unused.
 */
const DROP_EXPLANATIONS: Plugin = {
  name: 'drop explanations',
  setup({ onLoad }) {
    onLoad({ filter: /(\.explain|user-scheduler)\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace(/(withExplanation\(\w+, )explain\)/, '$1() => ({}))')
        .replace(/explanation: explainUserPolicy\(.*\)/, 'explanation: {}')
        .replace(/^ {2}terms: (\{.*\}|\{[\s\S]*?^ {2}\}),$/m, ''),
      loader: 'ts',
    }));
  },
};

/** The library is one file of its own, so that importing it loads nothing of the program's. */
async function bundleLibrary(outdir: string): Promise<string[]> {
  // Unused code can be dropped only from a package's ES module, but for Node esbuild prefers the CommonJS one.
  const mainFields = ['module', 'main'];
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: ['source/index.ts'],
    outdir,
    mainFields,
    charset: 'utf8',
    mangleProps: OPTIONS.minify ? internalNames() : undefined,
    plugins: [DROP_EXPLANATIONS],
  });
  return Object.keys(metafile.inputs);
}

/** Writes the .d.ts of a file in source/, and then those of the files that its types import. */
function writeDeclarations(file: string, folder: string): void {
  const target = `${folder}/${file.replace(/\.ts$/, '.d.ts')}`;
  if (existsSync(target)) return;
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(`source/${file}`, 'utf8'), {
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0)
    throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, outputText.replaceAll(".ts';", ".js';"));
  for (const { fileName } of ts.preProcessFile(outputText).importedFiles)
    writeDeclarations(join(dirname(file), fileName), folder);
}

function licenceNotices(inputs: readonly string[]): string {
  // Each package's folder, such as node_modules/ink or node_modules/@scope/name.
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const manifest: Record<string, string> = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : '';
    return `${manifest.name} ${manifest.version} (${manifest.license})\n\n${text}\n`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}
