// What each CPU did in each column of a chart. Only totals are kept, so a long run takes no more memory than a short.
import type { Cpu } from '../engine/cpu.ts';
import type { Job } from '../engine/entity.ts';
import { isMove } from '../engine/placement.ts';
import type { Simulation } from '../engine/simulation.ts';
import { OTHERS } from '../timeline/colours.ts';
import { type CpuRow, foldCpus, kindOfJobs, listCpus } from '../timeline/cpu-rows.ts';
import type { LaneCell } from '../timeline/lanes.ts';
import type { Interval } from '../timeline/segment.ts';

/** A chart tells apart only the jobs that have lanes. */
export type ChartedJob = Job | typeof OTHERS;

/** One row of a chart, for one CPU or for several that are folded together. */
export interface Strip {
  readonly label: string;
  readonly cpuCount: number;
  /** The ms for which its CPUs ran jobs. */
  readonly busyMs: number;
  readonly cells: readonly StripCell[];
}

/** With a share of 0, the state is `throttled` if a quota kept the CPU idle, and is otherwise `empty`. */
export interface StripCell extends LaneCell {
  /** Who ran. A strip of several CPUs does not say, and its share is of all their time. */
  readonly job?: ChartedJob;
  /** Whether a job moved to this CPU in this column. */
  readonly hasMove: boolean;
}

const MAX_LABEL_WIDTH = 10;

// A CPU has these totals in each column, and then one for each job that has a lane. All but the first are in ms.
const MOVES = 0;
const IDLE = 1;
const THROTTLED = 2;
const OTHER_JOBS = 3;
const FIRST_JOB = 4;

/** Whether the CPU has jobs with work to do, and runs none because they are all throttled. */
export function isIdleForQuota({ running, root }: Cpu): boolean {
  return !running && root.runnableJobCount > 0;
}

export class CpuSampler {
  /** For each column, the jobs that moved in it. */
  movers: Set<ChartedJob>[] = [];
  /** For each column, the totals of CPU 0, then those of CPU 1, and so on. */
  private columns: Uint32Array[] = [];
  private readonly totalsPerCpu: number;
  private readonly totalOfJob: ReadonlyMap<Job, number>;
  /** For each CPU, the jobs that have run on it, and the total to which its time has gone since `countedUntil`. */
  private readonly jobsRun: Set<Job>[];
  private readonly current: number[];
  private readonly countedUntil: number[];
  /** The CPUs that had a running job after the last change. No other CPU can pick before the next. */
  private busy: readonly Cpu[] = [];

  constructor(
    private readonly run: Simulation,
    private readonly jobs: readonly Job[],
  ) {
    this.totalsPerCpu = FIRST_JOB + jobs.length;
    this.totalOfJob = new Map(jobs.map((job, index) => [job, FIRST_JOB + index]));
    this.jobsRun = run.cpus.map(() => new Set());
    this.current = run.cpus.map(() => IDLE);
    this.countedUntil = run.cpus.map(() => 0);
  }

  startColumn(): void {
    this.countUntilNow();
    this.columns.push(new Uint32Array(this.run.cpus.length * this.totalsPerCpu));
    this.movers.push(new Set());
  }

  /** Each two columns become one. There must be an even number of them. */
  halveColumns(): void {
    this.countUntilNow();
    const inPairs = <Item>(items: Item[], join: (first: Item, second: Item) => Item): Item[] =>
      Array.from({ length: items.length / 2 }, (_, pair) => join(items[2 * pair], items[2 * pair + 1]));
    this.columns = inPairs(this.columns, (first, second) => first.map((total, index) => total + second[index]));
    this.movers = inPairs(this.movers, (first, second) => new Set([...first, ...second]));
  }

  /** It must be called at every decision. Between two decisions, each CPU goes on with what it was doing. */
  recordDecision(): void {
    const { cpus, changes } = this.run;
    if (changes.length > 0) this.busy = cpus.filter(({ running }) => running);
    for (const cpu of changes.length > 0 ? cpus : this.busy) {
      const { id, running } = cpu;
      this.countOn(id);
      if (running) {
        this.jobsRun[id].add(running);
        this.current[id] = this.totalOfJob.get(running) ?? OTHER_JOBS;
      } else this.current[id] = isIdleForQuota(cpu) ? THROTTLED : IDLE;
    }
    const last = this.columns.length - 1;
    for (const { id, cpu, placement } of changes) {
      if (!placement || !isMove(placement)) continue;
      this.columns[last][cpu * this.totalsPerCpu + MOVES]++;
      this.movers[last].add(this.jobs.find((job) => job.id === id) ?? OTHERS);
    }
  }

  /** `times` has the time that each column stands for. */
  strips(times: readonly Interval[], maxRows: number): Strip[] {
    this.countUntilNow();
    const kinds = this.jobsRun.map((jobs) => kindOfJobs([...jobs]));
    return foldCpus(kinds, maxRows).map((row) => {
      const totals = this.columns.map((column) => this.totalsOfRow(column, row));
      const cpuCount = row.cpus.length;
      return {
        label: labelOfRow(row),
        cpuCount,
        busyMs: totals.reduce((sum, column) => sum + busyMsIn(column), 0),
        cells: cpuCount > 1 ? foldedCells(totals, times, cpuCount) : this.cellsOfOneCpu(totals, times),
      };
    });
  }

  private countUntilNow(): void {
    for (const { id } of this.run.cpus) this.countOn(id);
  }

  private countOn(cpu: number): void {
    const { columns, run } = this;
    const ms = run.now - this.countedUntil[cpu];
    if (ms > 0) columns[columns.length - 1][cpu * this.totalsPerCpu + this.current[cpu]] += ms;
    this.countedUntil[cpu] = run.now;
  }

  private totalsOfRow(column: Uint32Array, { cpus }: CpuRow): number[] {
    return Array.from({ length: this.totalsPerCpu }, (_, total) =>
      cpus.reduce((sum, cpu) => sum + column[cpu * this.totalsPerCpu + total], 0),
    );
  }

  /**
   * A column that was spent on several things shows the one with the most time that has not been shown yet, as the
   * dashboard's strips do. Over many columns, each then gets its true share.
   */
  private cellsOfOneCpu(columns: readonly number[][], times: readonly Interval[]): StripCell[] {
    const unshown = Array<number>(this.totalsPerCpu).fill(0);
    return columns.map((totals, column) => {
      const { start, end } = times[column];
      const candidates = [...totals.keys()].filter((total) => total !== MOVES && totals[total] > 0);
      for (const total of candidates) unshown[total] += totals[total];
      const shown = candidates.reduce((best, total) => (unshown[total] > unshown[best] ? total : best));
      unshown[shown] -= end - start;
      const cell = { start, end, hasMove: totals[MOVES] > 0 };
      if (shown < OTHER_JOBS) return { ...cell, share: 0, state: shown === THROTTLED ? 'throttled' : 'empty' };
      return { ...cell, share: 1, state: 'runnable', job: this.jobs[shown - FIRST_JOB] ?? OTHERS };
    });
  }
}

function busyMsIn(totals: readonly number[]): number {
  return totals.slice(OTHER_JOBS).reduce((sum, ms) => sum + ms, 0);
}

function foldedCells(columns: readonly number[][], times: readonly Interval[], cpuCount: number): StripCell[] {
  return columns.map((totals, column) => {
    const { start, end } = times[column];
    const share = busyMsIn(totals) / (cpuCount * (end - start));
    return { start, end, share, state: totals[THROTTLED] > 0 ? 'throttled' : 'empty', hasMove: totals[MOVES] > 0 };
  });
}

/** "CPU 2" or "CPU 4-63", or "12 CPUs" if the list is too long. */
function labelOfRow({ cpus }: CpuRow): string {
  const label = `CPU ${listCpus(cpus)}`;
  return label.length <= MAX_LABEL_WIDTH ? label : `${cpus.length} CPUs`;
}
