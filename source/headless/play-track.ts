// A study's runs as tracks. A run can be far too long to hold, so its track comes a stretch at a time.

import type { Entity } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import { type EntityId, isGroupId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { Lanes } from '../timeline/lanes.ts';
import { byBreadth, outline } from '../timeline/outline.ts';
import type { Segment } from '../timeline/segment.ts';
import { Tape } from '../timeline/tape.ts';
import { type Track, trackOf } from '../timeline/track.ts';
import { type Chunks, complete, partOf, play, type RunConfig, startRun } from './run-config.ts';

const STRETCH_TICKS = 2048;

export interface Tracking {
  /** Is given each stretch, with the segments that ended in it. What it returns is passed on. */
  each(track: Track, run: Simulation, isLast: boolean): string;
  /** Ends a stretch at every decision, so that `each` can look at the policy's counters there. */
  readonly atEveryDecision?: boolean;
}

/** Plays a run to its end, and returns its last stretch. */
export function* playTrack(
  study: RunConfig,
  policy: PreparedPolicy,
  { each, atEveryDecision }: Tracking,
): Chunks<Track> {
  const run = startRun(study, policy);
  const tape = new Tape();
  tape.resumeFrom(run);
  let from = 0;
  let unfinished: Segment | undefined;

  function cut(isLast: boolean): Track {
    const segments = tape.segmentsSince(from);
    if (unfinished) segments[0] = { ...segments[0], start: unfinished.start };
    const last = segments.at(-1);
    unfinished = !isLast && last?.end === run.now && last.job === run.cpu.running?.id ? segments.pop() : undefined;
    const track = trackOf(policy, run, from, segments, tape.changesSince(from));
    from = run.now;
    return track;
  }

  const isDue = (): boolean =>
    run.now - from >= STRETCH_TICKS || (atEveryDecision === true && run.decidedAt === run.now);
  const watch = (): string => (isDue() ? each(cut(false), run, false) : '');
  yield* play(run, study, { watch, every: atEveryDecision ? 1 : STRETCH_TICKS, tape });
  const track = cut(true);
  const text = each(track, run, true);
  if (run.fault) throw run.fault;
  yield text;
  return track;
}

/** The whole of a run in one track, for runs that are short enough. */
export function wholeTrack(study: RunConfig, policy: PreparedPolicy): Track {
  const stretches: Track[] = [];
  const each = (track: Track): string => {
    stretches.push(track);
    return '';
  };
  const last = complete(playTrack(study, policy, { each }));
  return {
    ...last,
    from: 0,
    segments: stretches.flatMap(({ segments }) => segments),
    // The marks at the end of one stretch begin the next.
    changes: stretches.flatMap(({ changes, from }) => changes.filter(({ at }) => at > from || at === 0)),
  };
}

/** A finished run, in columns. */
export interface RunChart {
  readonly track: Track;
  readonly lanes: Lanes;
  /** How many jobs have no lane. */
  readonly hidden: number;
}

/** The first rows, and the last job, which is where a latecomer is listed. */
function chartedIds(run: Simulation, most: number): EntityId[] {
  const rows = outline(run);
  const kept = new Set<Entity>(pathOf(run.jobs[run.jobs.length - 1]).slice(-most));
  for (const member of run.groups.length > 0 ? byBreadth(rows) : rows) if (kept.size < most) kept.add(member);
  return rows.filter((member) => kept.has(member)).map(({ id }) => id);
}

/** Draws each policy's run in at most `columns` columns. */
export function* chartRuns(study: RunConfig, columns: number, maxLanes: number): Chunks<RunChart[]> {
  const { policies, duration = 1 } = study;
  const ruler = { start: 0, scale: Math.ceil(duration / columns), columns };
  const charts: RunChart[] = [];
  for (const [index, policy] of policies.entries()) {
    let lanes: Lanes | undefined;
    const each = (track: Track, run: Simulation): string => {
      lanes ??= new Lanes(chartedIds(run, maxLanes), ruler);
      lanes.add(track);
      return '';
    };
    const track = yield* playTrack(partOf(study, index, policies.length), policy, { each });
    if (lanes)
      charts.push({ lanes, track, hidden: track.jobs.length - lanes.ids.filter((id) => !isGroupId(id)).length });
  }
  return charts;
}

/** Plays each policy's run for its measures alone. */
export function* measureRuns(study: RunConfig): Chunks<Track[]> {
  const tracks: Track[] = [];
  for (const [index, policy] of study.policies.entries()) {
    const run = startRun(study, policy);
    yield* play(run, partOf(study, index, study.policies.length));
    tracks.push(trackOf(policy, run, run.now, [], []));
  }
  return tracks;
}
