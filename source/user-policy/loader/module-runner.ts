import { createRequire } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { quoted } from '../../text/printable.ts';
import type { PolicyHost, PolicyInstance } from '../policy-code.ts';
import { ContractError, RunawayError } from '../policy-errors.ts';
import type { CompiledModule, ModuleScope } from './compile.ts';
import type { PolicyGlobals } from './globals.ts';
import type { PolicySources } from './sources.ts';
import { Watchdog } from './watchdog.ts';

/**
 * Runs a policy's file, and the user's files that it imports, for one queue of one run. It does the job of Node's
 * module loader, but with a cache of its own, so that each queue and each replay starts with new top-level variables.
 */
export class ModuleRunner implements PolicyInstance {
  private readonly modulesByFilename = new Map<string, ModuleScope['module']>();
  /** The exports of the files whose top level is still running. */
  private readonly unfinishedExports = new Set<object>();
  private readonly watchdog = new Watchdog();

  constructor(
    private readonly mainPath: string,
    private readonly sources: PolicySources,
    private readonly globals: PolicyGlobals,
    private readonly host: PolicyHost,
  ) {}

  get arrayClass(): ArrayConstructor {
    return this.globals.context.Array;
  }

  load(): unknown {
    const exported = this.runModule(this.mainPath);
    // A CommonJS file assigns its function to `module.exports`, and so has no `default`.
    return typeof exported === 'function' ? exported : exported.default;
  }

  beforeCall(): void {
    this.globals.currentHost = this.host;
    this.watchdog.beforeCall();
  }

  /** The innermost line of the user's files that the error passed through, or else the first line of the hook. */
  locate(error: unknown): string | undefined {
    if (error instanceof RunawayError) return error.location;
    const stackFrames = types.isNativeError(error) ? String(error.stack).split('\n    at ').slice(1) : [];
    for (const stackFrame of stackFrames) {
      // A frame is either "mine.js:7:12" or "pick (mine.js:7:12)".
      const [, beforeLine, line] = /^(.*):(\d+):\d+\)?$/.exec(stackFrame) ?? [];
      const userPath = this.sources.paths.find((path) => beforeLine === path || beforeLine?.endsWith(`(${path}`));
      if (userPath) return `${userPath}:${line}`;
    }
    return this.watchdog.hookLocation;
  }

  /** Returns a file's exports. Its top level is run the first time only. */
  private runModule(path: string): Record<string, unknown> {
    const filename = resolve(path);
    const cached = this.modulesByFilename.get(filename);
    if (cached) return cached.exports;
    const module = { exports: {} };
    this.modulesByFilename.set(filename, module);
    this.unfinishedExports.add(module.exports);
    const compiled: CompiledModule = this.sources.scriptOf(path).runInContext(this.globals.context);
    const runTopLevel = compiled({
      module,
      exports: module.exports,
      require: (specifier) => this.require(specifier, path),
      $meta: { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) },
      $expect: (specifier, names) => this.checkImportedNames(specifier, names, path),
      $enter: (line) => this.watchdog.onFunctionEntry(path, line),
      $loop: (line) => this.watchdog.onLoopIteration(path, line),
    });
    runTopLevel();
    this.unfinishedExports.delete(module.exports);
    return module.exports;
  }

  private checkImportedNames(specifier: string, names: readonly string[], importer: string): void {
    const exported: object = Object(this.require(specifier, importer));
    // When files import each other in a circle, the names may be yet to come.
    if (this.unfinishedExports.has(exported)) return;
    const missing = names.find((name) => name !== 'default' && !(name in exported));
    if (missing) throw new ContractError(`${quoted(specifier)} exports nothing named ${quoted(missing)}.`);
  }

  /** The user's other files are run by this class too. Packages and Node's own modules are loaded once, by Node. */
  private require(specifier: string, importer: string): unknown {
    const path = pathOfImport(specifier, importer);
    if (path !== undefined) {
      if (this.sources.exists(path)) return this.runModule(path);
      const remedy = extname(path) ? 'Check the path.' : 'Write its extension too.';
      throw new ContractError(`it imports ${quoted(specifier)}, but there is no such file. ${remedy}`);
    }
    // Importing `process` or `console` must give the same replacements that the globals of those names are.
    const moduleName = specifier.replace(/^node:/, '');
    if (moduleName === 'process' || moduleName === 'console') return this.globals.context[moduleName];
    return createRequire(resolve(importer))(specifier);
  }
}

/** The file that an import names, or undefined if it names a package or one of Node's modules. */
function pathOfImport(specifier: string, importer: string): string | undefined {
  if (/^\.\.?\//.test(specifier)) return join(dirname(importer), specifier);
  if (specifier.startsWith('file:')) return fileURLToPath(specifier);
  return isAbsolute(specifier) ? specifier : undefined;
}
