import { getHeapSpaceStatistics } from 'node:v8';
import { Overrun } from '../code.ts';

/** The CPU time that one call into a policy may take. Time on the clock would count a suspended process against it. */
const LIMIT_MS = 1000;
/** An array that goes on doubling past this ends the whole program, with no error that could be caught. */
const LIMIT_MB = 200;
/** Both cost too much to read at every step, so they are read this often. */
const LOOK_MS = 10;
/** The clock itself is read once in a few steps, but after a slow one, at each of the next many. */
const QUICK_STEPS = 8;
const SLOW_MS = 0.5;
const WARY_STEPS = 100;

const ENDLESS = `it did not return within ${LIMIT_MS / 1000} s. Look for an endless loop.`;
const SWELLING = `the policy has just taken another ${LIMIT_MB} MB at once. Look for an array that keeps doubling.`;

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Only large objects are counted, as we make hardly any ourselves. */
function largeMb(): number {
  const spaces = getHeapSpaceStatistics().filter((space) => space.space_name.includes('large_object'));
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0) / 2 ** 20;
}

/** Stops a policy that runs away. A compiled file tells it of every function entered, and every turn of a loop. */
export class Watchdog {
  /** Where the hook that was called begins. */
  private file: string | undefined;
  private line = 0;
  private stepsToGo = QUICK_STEPS;
  private wary = 0;
  private clock = 0;
  private nextLook = 0;
  /** The CPU time at the first look in this call, and since. */
  private startedAt: number | undefined;
  private spent = 0;
  private memory = Infinity;
  private hasSwollen = false;

  get entry(): string | undefined {
    return this.file && `${this.file}:${this.line}`;
  }

  begin(): void {
    this.file = undefined;
    this.startedAt = undefined;
    this.spent = 0;
    this.hasSwollen = false;
  }

  enter(file: string, line: number): void {
    if (this.file === undefined) {
      this.file = file;
      this.line = line;
    }
    // A loop is the likelier culprit, so its line gets the first chance to be named.
    this.step(file, line, 1.2 * LIMIT_MS);
  }

  loop(file: string, line: number): void {
    this.step(file, line, LIMIT_MS);
  }

  private step(file: string, line: number, limit: number): void {
    if (--this.stepsToGo === 0) this.look(performance.now());
    if (this.hasSwollen) throw new Overrun(`${file}:${line}`, SWELLING);
    if (this.spent > limit) throw new Overrun(`${file}:${line}`, ENDLESS);
  }

  private look(now: number): void {
    this.wary = now - this.clock > SLOW_MS ? WARY_STEPS : Math.max(0, this.wary - 1);
    this.stepsToGo = this.wary > 0 ? 1 : QUICK_STEPS;
    this.clock = now;
    if (now < this.nextLook) return;
    this.nextLook = now + LOOK_MS;
    const [cpu, memory] = [cpuMs(), largeMb()];
    this.startedAt ??= cpu;
    this.spent = cpu - this.startedAt;
    this.hasSwollen ||= memory - this.memory > LIMIT_MB;
    this.memory = memory;
  }
}
