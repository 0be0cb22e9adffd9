import { Overrun } from '../own/code.ts';

/** The CPU time that one call into a policy may take. Time on the clock would count a suspended process against it. */
const LIMIT_MS = 1000;
/** The clock costs more to read than a step, and the CPU time more again: they are read this often. */
const CLOCK_STEPS = 8;
const CPU_MS = 10;

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Stops an endless loop. A compiled file tells it of every function entered, and every turn of a loop. */
export class Watchdog {
  /** Where the hook that was called begins. */
  private file: string | undefined;
  private line = 0;
  private steps = 0;
  private nextLook = 0;
  private startedAt: number | undefined;
  private spent = 0;

  get entry(): string | undefined {
    return this.file && `${this.file}:${this.line}`;
  }

  begin(): void {
    this.file = undefined;
    this.steps = 0;
    this.startedAt = undefined;
    this.spent = 0;
  }

  enter(file: string, line: number): void {
    if (this.file === undefined) {
      this.file = file;
      this.line = line;
    }
    // A loop is the likelier culprit, so its line gets the first chance to be named.
    if (this.step() > 1.2 * LIMIT_MS) throw new Overrun(`${file}:${line}`, LIMIT_MS);
  }

  loop(file: string, line: number): void {
    if (this.step() > LIMIT_MS) throw new Overrun(`${file}:${line}`, LIMIT_MS);
  }

  private step(): number {
    if (++this.steps % CLOCK_STEPS === 0) this.look(performance.now());
    return this.spent;
  }

  private look(now: number): void {
    const isFirst = this.steps === CLOCK_STEPS;
    if (!isFirst && now < this.nextLook) return;
    this.nextLook = now + CPU_MS;
    if (isFirst) return;
    this.startedAt ??= cpuMs();
    this.spent = cpuMs() - this.startedAt;
  }
}
