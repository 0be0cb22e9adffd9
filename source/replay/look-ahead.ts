// Questions about a run's future. They are answered by running on, so the caller must seek back afterwards.

import { type Entity, hasExited, isGroup } from '../engine/entity.ts';
import type { EntityId, JobId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import { MAX_TIME } from '../scenario/limits.ts';
import type { History } from './history.ts';

/** How far ahead to look for an entity's next turn, and for the next contested pick. */
const NEXT_TURN_HORIZON_MS = 100_000;
const CONTESTED_PICK_HORIZON_MS = 30_000;

export interface Forecast {
  /** What comes first: the entity runs, is killed or sleeps for good, the policy fails, or the search is given up. */
  readonly outcome: 'runs' | 'killed' | 'asleep' | 'fails' | 'unknown';
  readonly at: number;
}

/** A search for an entity's next turn. It can be long, so it is done a part at a time. */
export class LookAhead {
  /** Undefined until the search has ended. */
  forecast: Forecast | undefined;
  private readonly startedAt: number;

  constructor(
    private readonly history: History,
    private readonly id: EntityId,
  ) {
    this.startedAt = history.simulation.now;
  }

  /** Whether this search is about that entity in that run, and still holds at the instant that the run has reached. */
  isValidFor(history: History, id: EntityId): boolean {
    if (history !== this.history || id !== this.id) return false;
    const { now } = history.simulation;
    if (now === this.startedAt) return true;
    return this.forecast !== undefined && now > this.startedAt && now < this.forecast.at;
  }

  /** Looks up to `budget` ms further. Returns true if the search has ended. */
  advance(budget: number): boolean {
    const hasEnded = this.history.runUntil((run) => this.endsAt(run), budget);
    if (hasEnded) this.conclude();
    return hasEnded;
  }

  /** Ends the search, with a forecast of what is known at the instant that it has reached. */
  conclude(): void {
    const run = this.history.simulation;
    this.forecast = { outcome: outcomeOf(run, run.entity(this.id)), at: run.now };
  }

  private endsAt(run: Simulation): boolean {
    const entity = run.entity(this.id);
    if (runsAnywhere(run, entity) || hasExited(entity) || run.now >= this.startedAt + NEXT_TURN_HORIZON_MS) return true;
    // Falling asleep is one of the run's `changes`, so the costlier test is needed only at those and at the start.
    const mayHaveFallenAsleep = run.now === this.startedAt || run.changes.some(({ id }) => id === this.id);
    return mayHaveFallenAsleep && sleepsForGood(run, entity);
  }
}

function runsAnywhere(run: Simulation, entity: Entity): boolean {
  return isGroup(entity) ? run.entitiesOf(entity).some((each) => run.isRunning(each)) : run.isRunning(entity);
}

function outcomeOf(run: Simulation, entity: Entity): Forecast['outcome'] {
  if (runsAnywhere(run, entity)) return 'runs';
  if (hasExited(entity)) return 'killed';
  if (run.fault) return 'fails';
  return sleepsForGood(run, entity) ? 'asleep' : 'unknown';
}

/** Whether only an edit could make the entity run again. */
function sleepsForGood(run: Simulation, entity: Entity): boolean {
  if (isGroup(entity)) return run.jobsBelow(entity).every((job) => hasExited(job) || run.sleepsForGood(job));
  return run.sleepsForGood(entity);
}

/** A pick between two or more jobs on one CPU, which the user can be asked to guess. */
export interface ContestedPick {
  readonly at: number;
  /** The first of the jobs that compete, as they are listed. It need not be the winner. */
  readonly firstJobId: JobId;
}

/**
 * Runs on from `now` to the next contested pick. If several CPUs have one at that instant, the CPU of the number
 * `preferredCpu` goes first. Returns undefined if there is none soon.
 */
export function runToContestedPick(history: History, now: number, preferredCpu: number): ContestedPick | undefined {
  const limit = Math.min(MAX_TIME, now + CONTESTED_PICK_HORIZON_MS / history.simulation.cpus.length);
  for (let run = history.simulation; run.now < limit && !run.done && !run.fault; run = history.simulation) {
    history.seek(run.now + 1);
    const cpu = [run.cpus[preferredCpu], ...run.cpus].find(
      ({ running, root }) => running && root.turn === 0 && root.unthrottledJobCount > 1,
    );
    if (cpu) return { at: run.now, firstJobId: cpu.root.unthrottledJobs[0].id };
  }
  return undefined;
}
