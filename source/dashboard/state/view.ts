// How the run is being looked at: the terminal's size, the timeline's zoom, and which panels and groups are open.
import type { GroupEntity } from '../../engine/entity.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { membersOf } from '../../timeline/outline.ts';

export interface Display {
  readonly columns: number;
  readonly rows: number;
  /** Whether the terminal can show only ASCII. Default: false. */
  readonly isAscii?: boolean;
}

export const MIN_SIZE = { columns: 80, rows: 24 };

export class View {
  /** Whether the panel that explains the selected job or group is open. */
  isInspecting = false;
  /** A plot of the policy's counters, such as pass or vruntime, or of the CPU time that each job is owed. */
  enlargedPlot: 'counters' | 'owed' | undefined;
  /** In ms a column. While this is undefined, the zoom is one that suits the run. */
  chosenZoom: number | undefined;
  /** By name, the groups that the user has folded (true) or unfolded (false). */
  private readonly chosenFolds = new Map<string, boolean>();
  /**
   * By name, how many members each group that shares its queue had when the scenario was opened. Later members do not
   * count, so that adding a job never folds its group.
   */
  private readonly initialSizes: ReadonlyMap<string, number>;

  constructor(run: Simulation) {
    const groups = run.groupEntities.filter(({ parent }) => membersOf(run, parent).length > 1);
    this.initialSizes = new Map(groups.map((group) => [group.name, membersOf(run, group).length]));
  }

  /** A folded group has one row for all its members. A group starts folded if it would crowd out its siblings. */
  isFolded({ name }: GroupEntity, { rows }: Display): boolean {
    return this.chosenFolds.get(name) ?? (this.initialSizes.get(name) ?? 0) > rows / 4;
  }

  setFolded({ name }: GroupEntity, isFolded: boolean): void {
    this.chosenFolds.set(name, isFolded);
  }
}

export function isLargeEnough({ columns, rows }: Display): boolean {
  return columns >= MIN_SIZE.columns && rows >= MIN_SIZE.rows;
}
