// Errors from the operating system: how to put them in words, and how to wait out an error that is only temporary.

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOENT: 'there is no such folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EROFS: 'the disk is read-only',
  EFBIG: 'the file would be too large',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
};

/** An error's code, such as ENOENT, or the empty string if it has none. */
export function errorCodeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** Why a file operation failed, in plain words. */
export function describeFailure(error: unknown): string {
  return CAUSES[errorCodeOf(error)] ?? (error instanceof Error ? error.message : String(error));
}

const NEVER_SIGNALLED = new Int32Array(new SharedArrayBuffer(4));

/** Blocks the thread. Node has no synchronous sleep, so this waits for a signal that never comes, with a timeout. */
export function sleepSync(ms: number): void {
  Atomics.wait(NEVER_SIGNALLED, 0, 0, ms);
}

/**
 * Another program may have made a pipe non-blocking, and then a read or a write fails with EAGAIN instead of waiting.
 * This retries the operation, and waits twice as long each time, up to 20 ms.
 */
export function retryUntilReady<T>(operation: () => T): T {
  for (let waitMs = 0.05; ; waitMs = Math.min(20, 2 * waitMs)) {
    try {
      return operation();
    } catch (error) {
      if (errorCodeOf(error) !== 'EAGAIN') throw error;
      sleepSync(waitMs);
    }
  }
}
