import { getHeapSpaceStatistics } from 'node:v8';
import { RunawayError } from '../policy-errors.ts';

/** The CPU time that one call into a policy may take. Time on the clock would count against a suspended process. */
const CPU_LIMIT_MS = 1000;
/** A loop is a likelier culprit than the functions that it calls. They get more time, so the error names the loop. */
const FUNCTION_CPU_LIMIT_MS = 1.2 * CPU_LIMIT_MS;
/**
 * The memory that a policy may add between two reads of its usage. An array that goes on doubling past this size ends
 * the whole program, with no error that could be caught.
 */
const LIMIT_MB = 200;

/** CPU time and memory cost too much to read at every probe, so they are read this often by the clock. */
const USAGE_INTERVAL_MS = 10;
/** Even the clock is usually read only once in this many probes. */
const PROBES_PER_CLOCK_READ = 8;
/** If two reads of the clock are further apart than this, the code is slow, and each of the next probes reads it. */
const SLOW_GAP_MS = 0.5;
const CLOCK_READS_AFTER_SLOW_GAP = 100;

const TOO_SLOW = `it did not return within ${CPU_LIMIT_MS / 1000} s. Look for an endless loop.`;
const TOO_BIG = `the policy has just taken another ${LIMIT_MB} MB at once. Look for an array that keeps doubling.`;

/**
 * Stops a call into a policy that takes too much time or memory. `compile.ts` puts a probe at the start of every
 * function and of every iteration of a loop. Each probe calls the watchdog, which throws once a limit has been passed.
 * It then throws at every later probe of that call, so the policy cannot carry on by catching the error.
 *
 * A timeout of Node's `vm` could stop an endless loop too, but it would name no line, and it counts time on the clock.
 */
export class Watchdog {
  /** The first function that the present call entered, which is the hook. */
  private hookPath: string | undefined;
  private hookLine = 0;

  private probesUntilClockRead = PROBES_PER_CLOCK_READ;
  private frequentClockReadsLeft = 0;
  private clockReadAt = 0;
  private usageDueAt = 0;

  /** The process's CPU time when it was first read during the present call, and how much has been used since. */
  private cpuMsAtStart: number | undefined;
  private cpuMsInCall = 0;
  private lastMemoryMb = Infinity;
  private hasGrownTooFast = false;

  /** The file and line at which the hook that was called last begins. */
  get hookLocation(): string | undefined {
    return this.hookPath === undefined ? undefined : `${this.hookPath}:${this.hookLine}`;
  }

  beforeCall(): void {
    this.hookPath = undefined;
    this.cpuMsAtStart = undefined;
    this.cpuMsInCall = 0;
    this.hasGrownTooFast = false;
  }

  onFunctionEntry(path: string, line: number): void {
    if (this.hookPath === undefined) {
      this.hookPath = path;
      this.hookLine = line;
    }
    this.checkLimits(path, line, FUNCTION_CPU_LIMIT_MS);
  }

  onLoopIteration(path: string, line: number): void {
    this.checkLimits(path, line, CPU_LIMIT_MS);
  }

  private checkLimits(path: string, line: number, cpuLimitMs: number): void {
    if (--this.probesUntilClockRead === 0) this.readClock();
    if (this.hasGrownTooFast) throw new RunawayError(`${path}:${line}`, TOO_BIG);
    if (this.cpuMsInCall > cpuLimitMs) throw new RunawayError(`${path}:${line}`, TOO_SLOW);
  }

  private readClock(): void {
    const now = performance.now();
    if (now - this.clockReadAt > SLOW_GAP_MS) this.frequentClockReadsLeft = CLOCK_READS_AFTER_SLOW_GAP;
    else if (this.frequentClockReadsLeft > 0) this.frequentClockReadsLeft--;
    this.probesUntilClockRead = this.frequentClockReadsLeft > 0 ? 1 : PROBES_PER_CLOCK_READ;
    this.clockReadAt = now;
    if (now < this.usageDueAt) return;
    this.usageDueAt = now + USAGE_INTERVAL_MS;
    this.readUsage();
  }

  private readUsage(): void {
    const cpuMs = processCpuMs();
    this.cpuMsAtStart ??= cpuMs;
    this.cpuMsInCall = cpuMs - this.cpuMsAtStart;
    const memoryMb = largeObjectsMb();
    if (memoryMb - this.lastMemoryMb > LIMIT_MB) this.hasGrownTooFast = true;
    this.lastMemoryMb = memoryMb;
  }
}

function processCpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Only V8's large objects are counted. The rest of the program makes hardly any, so their growth is the policy's. */
function largeObjectsMb(): number {
  const spaces = getHeapSpaceStatistics().filter((space) => space.space_name.includes('large_object'));
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0) / 2 ** 20;
}
