import { createRequire } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { quoted } from '../../text/printable.ts';
import { Breach, type Evaluation, Overrun, type PolicyHost } from '../code.ts';
import type { Scope } from './compile.ts';
import type { Realm } from './globals.ts';
import type { Sources } from './sources.ts';
import { Watchdog } from './watchdog.ts';

/** A policy's files run from the top, for one queue of a run. Wherever they keep their state, that starts anew. */
export class FileEvaluation implements Evaluation {
  private readonly modules = new Map<string, Scope['module']>();
  private readonly loading = new Set<object>();
  private readonly watchdog = new Watchdog();

  constructor(
    private readonly name: string,
    private readonly sources: Sources,
    private readonly realm: Realm,
    private readonly host: PolicyHost,
  ) {}

  load(): unknown {
    const exported = this.run(this.name);
    return typeof exported === 'function' ? exported : exported.default;
  }

  begin(): void {
    this.realm.host = this.host;
    this.watchdog.begin();
  }

  /** The innermost line of the user's own that the error passed through, or else the first line of the hook. */
  locate(error: unknown): string | undefined {
    if (error instanceof Overrun) return error.place;
    const frames = types.isNativeError(error) ? String(error.stack).split('\n    at ').slice(1) : [];
    for (const frame of frames) {
      const [, start, line] = /^(.*):(\d+):\d+\)?$/.exec(frame) ?? [];
      const name = this.sources.names.find((each) => start === each || start?.endsWith(`(${each}`));
      if (name) return `${name}:${line}`;
    }
    return this.watchdog.entry;
  }

  private run(name: string): Record<string, unknown> {
    const filename = resolve(name);
    const known = this.modules.get(filename);
    if (known) return known.exports;
    const module = { exports: {} };
    this.modules.set(filename, module);
    this.loading.add(module.exports);
    const bind: (scope: Scope) => () => void = this.sources.script(name).runInContext(this.realm.globals);
    bind({
      module,
      exports: module.exports,
      require: (specifier) => this.require(specifier, name),
      $meta: { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) },
      $expect: (specifier, names) => this.expect(specifier, names, name),
      $enter: (line) => this.watchdog.enter(name, line),
      $loop: (line) => this.watchdog.loop(name, line),
    })();
    this.loading.delete(module.exports);
    return module.exports;
  }

  private expect(specifier: string, names: readonly string[], importer: string): void {
    const exported: object = Object(this.require(specifier, importer));
    // In a circle of imports, the names may be yet to come.
    const missing = !this.loading.has(exported) && names.find((name) => name !== 'default' && !(name in exported));
    if (missing) throw new Breach(`${quoted(specifier)} exports nothing named ${quoted(missing)}.`);
  }

  /** The user's other files start anew too. Packages and Node's own modules are loaded once, as usual. */
  private require(specifier: string, importer: string): unknown {
    const path = pathOf(specifier, importer);
    if (path !== undefined) {
      if (this.sources.has(path)) return this.run(path);
      const remedy = extname(path) ? 'Check the path.' : 'Write its extension too.';
      throw new Breach(`it imports ${quoted(specifier)}, but there is no such file. ${remedy}`);
    }
    const global = specifier.replace(/^node:/, '');
    if (global === 'process' || global === 'console') return this.realm.globals[global];
    return createRequire(resolve(importer))(specifier);
  }
}

/** Undefined for the name of a package. */
function pathOf(specifier: string, importer: string): string | undefined {
  if (/^\.\.?\//.test(specifier)) return join(dirname(importer), specifier);
  if (specifier.startsWith('file:')) return fileURLToPath(specifier);
  return isAbsolute(specifier) ? specifier : undefined;
}
