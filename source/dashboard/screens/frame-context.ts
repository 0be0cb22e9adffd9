import type { Cpu } from '../../engine/cpu.ts';
import { type Entity, hasExited, type Job } from '../../engine/entity.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { monopolyOf } from '../../policies/explain-run.ts';
import type { Monopoly } from '../../policies/explanation.ts';
import type { Note } from '../../scenario/scenario.ts';
import { namesIn } from '../../text/names.ts';
import { entityLabel, jobsAndGroups } from '../../timeline/outline.ts';
import type { TrackEntity } from '../../timeline/track.ts';
import { type ChosenRows, chooseRows } from '../state/entity-lists.ts';
import { currentNotes, isClockRunning } from '../state/playback.ts';
import { isDecisionHidden, type Session } from '../state/session.ts';
import type { Display } from '../state/view.ts';
import { Citations } from './citations.ts';
import type { Span } from './scene.ts';
import { muted } from './spans.ts';

/** The width inside a panel, which has a border and a space on each side. */
export function panelWidth({ columns }: Display): number {
  return columns - 4;
}

/** The most columns that a name takes from a row which has other things to show. */
export function maxNameWidth(display: Display): number {
  return Math.floor(panelWidth(display) / 5);
}

/** What several panels of one frame need to know of the session, worked out once. */
export class FrameContext {
  readonly run: Simulation;
  /** The columns inside a panel. */
  readonly width: number;
  /** The rows between the header and the footer, which the panels and their borders share. */
  readonly height: number;
  /** If no policy on screen goes by weight, as round robin does not, waits matter and fair shares do not. */
  readonly sharesByWeight: boolean;
  /** Whether some job gets requests by the clock. Their latencies then matter more than the shares do. */
  readonly hasRequests: boolean;
  readonly monopoly: Monopoly | undefined;
  /** The CPU that the explanation and the plot are about, which is the selection's. */
  readonly cpu: Cpu;
  /** The scenario's notes that are on screen. They disappear as soon as the user goes on. */
  readonly notes: readonly Note[];
  readonly citations: Citations;
  /** That CPU's running job, unless showing it would give the answer to a guess away. */
  private readonly running: Job | undefined;
  /** The entities that get a row before the others do, when a panel has too few rows for all. */
  private readonly preferred: Entity[];
  private readonly names: readonly string[];

  constructor(readonly session: Session) {
    const { run, dialog, display } = session;
    this.run = run;
    this.names = namesIn(run);
    this.width = panelWidth(display);
    this.height = display.rows - 2;
    this.sharesByWeight = session.policies.some((spec) => session.catalog.mayGoBy(spec, 'weight'));
    this.hasRequests = session.experiment.scenario.jobs.some(({ every }) => every !== undefined);
    this.monopoly = monopolyOf(run);
    this.cpu = session.selection.cpu;
    this.running = isDecisionHidden(session) ? undefined : this.cpu.running;
    this.notes = dialog || isClockRunning(session) ? [] : currentNotes(session);
    this.citations = new Citations(this.notes);

    this.preferred = this.citations.names
      .map((name) => jobsAndGroups(run).find((entity) => entity.name === name))
      .filter((entity) => entity !== undefined);
    // The running job is kept in view if the rows are sorted, or if it is in a group and the clock stands. While the
    // clock runs, an unsorted list that followed it would jump about.
    if (this.running && (session.preferences.isSorted || (this.running.parent && !isClockRunning(session))))
      this.preferred.push(this.running);
    if (this.monopoly) this.preferred.push(...this.monopoly.starved);
  }

  /** An entity's name in at most `width` columns. A group's name ends in a slash. */
  nameOf(entity: TrackEntity, width = maxNameWidth(this.session.display)): string {
    return entityLabel(entity, width, this.names);
  }

  /** The name in the entity's own colour, or in grey once the job has ended. */
  colouredName(entity: TrackEntity, width?: number): Span {
    const text = this.nameOf(entity, width);
    return hasExited(entity) ? muted(text) : { text, tone: 'strong', id: entity.id };
  }

  /** Whether the entity is a running job or a group above one. During a guess, no entity is shown as running. */
  isShownRunning(entity: Entity): boolean {
    return !isDecisionHidden(this.session) && this.run.isRunning(entity);
  }

  /** Fits a list into `rows`. If some entities must be hidden, the last row is left free to stand for them. */
  fitRows(list: readonly Entity[], rows: number, selected?: Entity): ChosenRows {
    return this.chooseRows(list, list.length > rows ? rows - 1 : rows, selected);
  }

  /** Chooses up to `count` entities of a list, and leaves no row for the hidden entities. */
  chooseRows(list: readonly Entity[], count: number, selected: Entity = this.session.selection.entity): ChosenRows {
    return chooseRows(this.session, list, count, selected, this.preferred);
  }
}
