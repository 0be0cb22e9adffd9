/** What a policy's code may use of the run that it is in. */
export interface PolicyHost {
  log(text: string): void;
  random(): number;
}

/** One evaluation of a policy's code. */
export interface Evaluation {
  /** Returns what should be the function that makes the hooks. */
  load(): unknown;
  /** Told before each call into the code. */
  begin?(): void;
  /** The file and line at which the last call went wrong, if they are known. */
  locate?(error: unknown): string | undefined;
}

/** Code that we did not write, or treat as if we had not. */
export interface Code {
  readonly name: string;
  /** Nothing that one evaluation has done may be seen by the next. */
  evaluate(host: PolicyHost): Evaluation;
}

/** A function that is loaded already. */
export function loadedCode(name: string, policy: unknown): Code {
  return { name, evaluate: () => ({ load: () => policy }) };
}

export const CANNOT_WAIT = 'a scheduler cannot wait. Remove async, await and promises, and put imports at the top.';

/** A breach of the contract, as opposed to an error that the policy's code threw. */
export class Breach extends Error {}

/** A call that had to be stopped, at this file and line. */
export class Overrun extends Breach {
  constructor(
    readonly place: string,
    message: string,
  ) {
    super(message);
  }
}

/** A mistake found in a file before any of it ran. */
export class SourceMistake extends Error {
  constructor(
    readonly place: string,
    message: string,
  ) {
    super(message);
  }
}
