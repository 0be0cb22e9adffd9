import { readFileSync, statSync } from 'node:fs';
import type { Script } from 'node:vm';
import { decode } from '../../files/decode.ts';
import { describeFailure } from '../../files/system-errors.ts';
import { InputError, LineError } from '../../text/input-error.ts';
import { SourceError } from '../policy-errors.ts';
import { compileModule } from './compile.ts';

const MAX_BYTES = 1024 * 1024;

interface SourceFile {
  /** Undefined if the file did not exist. */
  readonly fingerprint: string | undefined;
  readonly text: string;
  /** An error is kept until the file is run, so that it halts that run like any other fault of the policy. */
  readonly script: Script | SourceError;
}

/**
 * One version of a user's policy: its file and the files that it imports. Each is read once, when it is first needed,
 * so a replay runs the same code even if a file has been saved in the meantime.
 */
export class PolicySources {
  private readonly filesByPath = new Map<string, SourceFile>();

  get paths(): string[] {
    return [...this.filesByPath.keys()];
  }

  /** Whether any of the files has been saved since it was read. */
  get isStale(): boolean {
    return [...this.filesByPath].some(([path, { fingerprint }]) => fingerprintOf(path) !== fingerprint);
  }

  includesText(word: string): boolean {
    return [...this.filesByPath.values()].some(({ text }) => text.includes(word));
  }

  read(path: string): SourceFile {
    const file = this.filesByPath.get(path) ?? readAndCompile(path);
    this.filesByPath.set(path, file);
    return file;
  }

  /** Whether the file existed when it was first asked for. If it did not, creating it counts as a save. */
  exists(path: string): boolean {
    return this.read(path).fingerprint !== undefined;
  }

  /** Throws a `SourceError` if the file could not be read or compiled. */
  scriptOf(path: string): Script {
    const { script } = this.read(path);
    if (script instanceof SourceError) throw script;
    return script;
  }
}

/** A string that changes with every save, whether an editor writes in place or renames a new file over the old one. */
function fingerprintOf(path: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return undefined;
  }
}

function readAndCompile(path: string): SourceFile {
  const fingerprint = fingerprintOf(path);
  try {
    const text = decode(readPolicyBytes(path), 'policy');
    const moduleText = path.endsWith('.json') ? `module.exports = ${text}` : text;
    return { fingerprint, text, script: compileModule(moduleText, path) };
  } catch (error) {
    const location = error instanceof LineError ? `${path}:${error.line}` : path;
    const sourceError = error instanceof SourceError ? error : new SourceError(location, describeFailure(error));
    return { fingerprint, text: '', script: sourceError };
  }
}

/** Only a plain file will do, and not a pipe or a device, because a policy is read again at each save. */
export function readPolicyBytes(path: string): Buffer {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new InputError('there is no such file. Check the path, or start one with "schedtui template".');
    if (!stats.isFile()) throw new InputError('this is not a plain file. Name a .js file.');
    if (stats.size > MAX_BYTES) throw new InputError('the file is larger than 1 MB, which is too much for a policy.');
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot read it: ${describeFailure(error)}.`);
  }
}
