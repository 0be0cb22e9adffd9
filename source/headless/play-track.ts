// Plays runs for their tracks. A run can be far too long to hold in memory, so its track is handed over in parts.
import type { GroupMetrics, JobMetrics, RunResult } from '../engine/metrics/results.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { dropFloatNoise } from '../text/numbers.ts';
import type { Segment } from '../timeline/segment.ts';
import { Tape } from '../timeline/tape.ts';
import { type Track, trackOf } from '../timeline/track.ts';
import { type Chunks, complete, notePileUp, play } from './play.ts';
import { type RunConfig, startRun, withProgressPart } from './run-config.ts';

/** The ticks of all the CPUs together in one part. That is far fewer than a tape holds. */
const PART_TICKS = 2048;

interface TrackReader {
  /**
   * Called with each part of the track, which has the segments that ended in it. The text that it returns is yielded.
   */
  onPart(track: Track, run: Simulation, isLast: boolean): string;
  /** Ends a part at every decision too, so that `onPart` can read the policy's counters there. The default is false. */
  readonly atEveryDecision?: boolean;
}

/** Plays a run to its end, and returns the last part of its track. */
export function* playTrack(config: RunConfig, policy: PreparedPolicy, reader: TrackReader): Chunks<Track> {
  const { onPart, atEveryDecision = false } = reader;
  const run = startRun(config, policy);
  const tape = new Tape(run.cpus.length);
  tape.resumeFrom(run);
  const partMs = Math.ceil(PART_TICKS / run.cpus.length);
  let from = 0;
  /** By CPU, the start of a segment that went on past the last part. It is reported whole, once it is over. */
  let earlierStarts = new Map<number | undefined, number>();

  function takePart(isLast: boolean): Track {
    const segments = tape
      .segmentsSince(from)
      .map((each) => (each.start === from ? { ...each, start: earlierStarts.get(each.cpu) ?? from } : each));
    const goesOn = ({ end, job, cpu = 0 }: Segment): boolean =>
      !isLast && end === run.now && job === run.cpus[cpu].running?.id;
    earlierStarts = new Map(segments.filter(goesOn).map(({ cpu, start }) => [cpu, start]));
    const track = trackOf(
      policy,
      run,
      from,
      segments.filter((each) => !goesOn(each)),
      tape.changesSince(from),
    );
    from = run.now;
    return track;
  }

  const isPartOver = (): boolean => run.now - from >= partMs || (atEveryDecision && run.decidedAt === run.now);
  const watch = (): string => (isPartOver() ? onPart(takePart(false), run, false) : '');
  yield* play(run, config, { watch, every: atEveryDecision ? 1 : partMs, tape });
  const track = takePart(true);
  const text = onPart(track, run, true);
  if (run.fault) throw run.fault;
  yield text;
  return track;
}

/** The whole of a run in one track, for a run that is short enough to hold. */
export function wholeTrack(config: RunConfig, policy: PreparedPolicy): Track {
  const parts: Track[] = [];
  const onPart = (track: Track): string => {
    parts.push(track);
    return '';
  };
  const last = complete(playTrack(config, policy, { onPart }));
  return {
    ...last,
    from: 0,
    segments: parts.flatMap(({ segments }) => segments),
    // The changes at the instant between two parts are in both of them, and are taken from the earlier.
    changes: parts.flatMap(({ changes, from }) => changes.filter(({ at }) => at > from || at === 0)),
  };
}

/** Plays each policy's run for its metrics alone. The tracks have no segments and no changes. */
export function* playForMetrics(config: RunConfig): Chunks<Track[]> {
  const tracks: Track[] = [];
  for (const [index, policy] of config.policies.entries()) {
    const run = startRun(config, policy);
    yield* play(run, withProgressPart(config, index, config.policies.length));
    notePileUp(run, config, policy);
    tracks.push(trackOf(policy, run, run.now, [], []));
  }
  return tracks;
}

/** A track as plain data, for the JSON report and the library. */
export function resultOf(track: Track): RunResult {
  const totals = track.totals();
  const groups = track.groups.map(({ id }) => withoutFloatNoise(track.groupMetrics(id)));
  return {
    policy: track.label,
    ...(track.kernel && { kernel: track.kernel }),
    ...totals,
    worstUnfairness: dropFloatNoise(totals.worstUnfairness),
    cpus: track.cpus,
    jobs: track.jobs.map(({ id }) => withoutFloatNoise(track.jobMetrics(id))),
    ...(groups.length > 0 && { groups }),
    timeline: track.segments.map(({ start, end, job, cpu = 0 }) => ({ start, end, job: track.jobs[job].name, cpu })),
  };
}

function withoutFloatNoise<Metrics extends JobMetrics | GroupMetrics>(metrics: Metrics): Metrics {
  const { fair, latency } = metrics;
  return {
    ...metrics,
    fair: dropFloatNoise(fair),
    latency: latency?.mean ? { ...latency, mean: dropFloatNoise(latency.mean) } : latency,
  };
}
