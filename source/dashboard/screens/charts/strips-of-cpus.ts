// The strips of a timeline that has several CPUs. Each shows who had one CPU. If there are too few rows, CPUs share a
// row, whose blocks are as tall as the part of those CPUs that was in use.

import { pathOf } from '../../../engine/groups/hierarchy.ts';
import { THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { characters } from '../../../text/width.ts';
import { HELD_UP, OTHERS } from '../../../timeline/colours.ts';
import { foldCpus, kindOfJobs } from '../../../timeline/cpu-rows.ts';
import { heldUpByCpu } from '../../../timeline/held-up.ts';
import { columnOwnersOf, laneOfCpus } from '../../../timeline/lanes.ts';
import { columnsBefore, type Ruler } from '../../../timeline/ruler.ts';
import { type Interval, type Segment, segmentsByCpu } from '../../../timeline/segment.ts';
import type { Track } from '../../../timeline/track.ts';
import type { ColumnOwners, Lane, Line, OwnerStrip } from '../scene.ts';
import { cpuLabelWidth } from './visible-time.ts';

const MAX_SHORT_NAMES = 64;

interface StripOptions {
  readonly maxRows: number;
  /** The CPU that keeps a strip to itself. The default is none. */
  readonly keep?: number;
  /** Whether the CPUs that have had no job get no row. The default is false. */
  readonly omitsIdle?: boolean;
  /** Makes the label of a row from the numbers of its CPUs, such as "4-63". */
  labelOf(numbers: string, index: number): Line;
}

export function cpuStrips(
  track: Track,
  ruler: Ruler,
  { maxRows, keep, omitsIdle, labelOf }: StripOptions,
): (Lane | OwnerStrip)[] {
  const ranByCpu = segmentsByCpu(track.segments, track.cpus);
  const heldUp = heldUpByCpu(track);
  const shortNames = shortNamesOf(track);
  // How often a job ran makes no difference to its CPU's kind. A job that is yet to run there counts too.
  const jobIdsByCpu = ranByCpu.map((segments) => new Set(segments.map(({ job }) => job)));
  for (const { id, state, cpuId } of track.jobs)
    if (state === 'runnable' || state === 'asleep') jobIdsByCpu[cpuId].add(id);
  const kinds = jobIdsByCpu.map((ids) => kindOfJobs([...ids].map((id) => track.jobs[id])));

  const dropsIdle = omitsIdle && kinds.includes(undefined) && kinds.some(Boolean);
  const rows = foldCpus(kinds, maxRows + (dropsIdle ? 1 : 0), keep).filter(({ isIdle }) => !(dropsIdle && isIdle));
  return rows.map((row, index) => {
    const { cpus } = row;
    const numbers = row.label.length <= cpuLabelWidth(track.cpus) ? row.label : `+${cpus.length}`;
    const label = labelOf(numbers, index);
    if (cpus.length === 1 || row.isIdle)
      return { label, owners: ownersOf(track, ruler, ranByCpu[cpus[0]], heldUp[cpus[0]], shortNames) };
    const ran = cpus.flatMap((cpu) => ranByCpu[cpu]);
    const cells = laneOfCpus(
      ran,
      cpus.flatMap((cpu) => heldUp[cpu]),
      cpus.length,
      columnsBefore(ruler, track.to),
    );
    // The row has a colour only if all its time went to one job or one group.
    const [first, ...others] = new Set(ran.map(({ job }) => pathOf(track.jobs[job])[0].id));
    return { label, id: first !== undefined && others.length === 0 ? first : OTHERS, cells, isShared: true };
  });
}

function ownersOf(
  track: Track,
  ruler: Ruler,
  ran: readonly Segment[],
  heldUp: readonly Interval[],
  shortNames: readonly (string | undefined)[],
): ColumnOwners {
  const segments = [...ran, ...heldUp.map((interval) => ({ ...interval, job: HELD_UP }) as const)];
  segments.sort((a, b) => a.start - b.start);
  return columnOwnersOf<number | typeof HELD_UP>(segments, ruler, track.to).map((id) => {
    if (id === undefined) return undefined;
    return id === HELD_UP
      ? { id, name: THROTTLED_GLYPH }
      : { id, name: track.jobs[id].name, shortName: shortNames[id] };
  });
}

/** Where strips come without lanes, a short turn would have only its colour. So t3 is "3", if no other job is. */
function shortNamesOf({ jobs }: Track): (string | undefined)[] {
  if (jobs.length > MAX_SHORT_NAMES) return [];
  const candidates = jobs.map(({ name }) => /\d+$/.exec(name)?.[0] ?? characters(name)[0]);
  return candidates.map((each) => (candidates.indexOf(each) === candidates.lastIndexOf(each) ? each : undefined));
}
