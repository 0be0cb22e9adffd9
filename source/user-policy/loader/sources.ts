import { readFileSync, statSync } from 'node:fs';
import type { Script } from 'node:vm';
import { decode } from '../../files/decode.ts';
import { describeFailure } from '../../files/failures.ts';
import { InputError, LineProblem } from '../../text/input-error.ts';
import { SourceMistake } from '../code.ts';
import { compile } from './compile.ts';

const MAX_BYTES = 1024 * 1024;

interface Source {
  readonly stamp: string;
  readonly text: string;
  readonly script: Script | SourceMistake;
}

/** A policy's file and those that it imports, as they were when first read. */
export class Sources {
  private readonly files = new Map<string, Source>();

  get names(): string[] {
    return [...this.files.keys()];
  }

  /** Whether any has been saved since. */
  get isStale(): boolean {
    return [...this.files].some(([name, { stamp }]) => stampOf(name) !== stamp);
  }

  mention(word: string): boolean {
    return [...this.files.values()].some(({ text }) => text.includes(word));
  }

  read(name: string): Source {
    const source = this.files.get(name) ?? load(name);
    this.files.set(name, source);
    return source;
  }

  /** Whether it was there. If not, its coming counts as a save. */
  has(name: string): boolean {
    return this.read(name).stamp !== '';
  }

  script(name: string): Script {
    const { script } = this.read(name);
    if (script instanceof SourceMistake) throw script;
    return script;
  }
}

/** Changes with every save, whether an editor writes in place or renames a new file over the old. */
function stampOf(name: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(name);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return '';
  }
}

function load(name: string): Source {
  const stamp = stampOf(name);
  try {
    const text = decode(readSource(name), 'policy');
    return { stamp, text, script: compile(name.endsWith('.json') ? `module.exports = ${text}` : text, name) };
  } catch (error) {
    const place = error instanceof LineProblem ? `${name}:${error.line}` : name;
    const mistake = error instanceof SourceMistake ? error : new SourceMistake(place, describeFailure(error));
    return { stamp, text: '', script: mistake };
  }
}

/** Only a plain file will do, as it is read again at each save. */
export function readSource(name: string): Buffer {
  try {
    const stats = statSync(name, { throwIfNoEntry: false });
    if (!stats) throw new InputError('there is no such file. Check the path, or start one with "schedtui template".');
    if (!stats.isFile()) throw new InputError('this is not a plain file. Name a .js file.');
    if (stats.size > MAX_BYTES) throw new InputError('the file is larger than 1 MB, which is too much for a policy.');
    return readFileSync(name);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot read it: ${describeFailure(error)}.`);
  }
}
