import type { JobState } from '../engine/job.ts';
import type { Ruler } from './lanes.ts';
import { columnOf, Lanes } from './lanes.ts';
import type { Track } from './track.ts';
import { nextMark } from './track.ts';

const isThere = (state: JobState): boolean => state === 'runnable' || state === 'asleep';

/** What a job was owed as each column began, and in the last column now, where it was there to be owed anything. */
export function owedOverTime(track: Track, ruler: Ruler, id: number): (number | undefined)[] {
  const job = track.jobs[id];
  const anyAfter = nextMark(track.marks);
  const ownAfter = nextMark(track.marks.filter((mark) => mark.job === id));
  let gain = 0;
  const gains = new Lanes([id], ruler)
    .add(track)
    .cells(id)
    .map(({ start, end, share, state: initial }) => {
      const before = gain;
      // Between one mark and the next, a runnable job's due grows at a steady rate.
      for (let time = start; time < end; ) {
        const next = anyAfter(time);
        const own = ownAfter(time);
        const stop = Math.min(end, next?.at ?? end);
        if ((own?.oldState ?? job.state) === 'runnable')
          gain += ((stop - time) * (own?.oldWeight ?? job.weight)) / (next?.oldLoad ?? track.load);
        time = stop;
      }
      gain -= share * (end - start);
      return isThere(initial) ? before : undefined;
    });
  const { fair, cpu } = track.measure(id);
  const atStart = fair - cpu - gain;
  const past = gains
    .slice(0, columnOf(ruler, track.to))
    .map((value) => (value === undefined ? undefined : atStart + value));
  return [...past, isThere(job.state) ? fair - cpu : undefined];
}
