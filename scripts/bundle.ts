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
import { PATCHES, type Patch, patchFor } from './patches.ts';

const OPTIONS = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: !process.argv.includes('--readable'),
  metafile: true,
  // V8 builds a literal's Unicode sets once to check it and again to use it, which for string-width's takes 20 ms each time.
  supported: { 'regexp-set-notation': false, 'regexp-unicode-property-escapes': false },
  legalComments: 'none',
} as const satisfies BuildOptions;

/** Builds the package into `folder`. What was there is replaced only once all has gone well. */
export async function bundle(folder: string, patches = PATCHES): Promise<void> {
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft);
  try {
    const inputs = [...(await bundleProgram(draft, patches)), ...(await bundleLibrary(draft))];
    await build({ ...OPTIONS, entryPoints: ['source/measure/capture/thread.ts'], outdir: draft });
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

async function bundleProgram(outdir: string, patches: readonly Patch[]): Promise<string[]> {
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
    entryPoints: ['source/cli.ts'],
    outdir,
    splitting: true,
    // Given fetch, Yoga loads Node's whole HTTP client to read its own inlined WebAssembly.
    define: { 'process.env.NODE_ENV': '"production"', fetch: 'undefined' },
    // Some of the bundled packages are CommonJS, and require Node's own modules.
    banner: {
      js: "import { createRequire as createRequire_ } from 'node:module'; const require = createRequire_(import.meta.url);",
    },
    plugins: [patcher],
  });
  if (unused.size > 0) throw new Error(`no file was there to patch: ${[...unused].map(({ file }) => file).join(', ')}`);
  chmodSync(`${outdir}/cli.js`, 0o755);
  return Object.keys(metafile.inputs);
}

/** The library is one file of its own, so that importing it loads nothing of the program's. */
async function bundleLibrary(outdir: string): Promise<string[]> {
  // Unused parts can be dropped only from a package's ES module, which on Node esbuild does not prefer.
  const mainFields = ['module', 'main'];
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: ['source/index.ts'],
    outdir,
    mainFields,
    charset: 'utf8',
  });
  return Object.keys(metafile.inputs);
}

/** Writes the types of a file of source/, and of those that its types mention. */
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
