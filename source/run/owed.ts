import type { Ruler } from './lanes.ts';
import { Lanes } from './lanes.ts';
import type { Track } from './track.ts';
import { nextMark } from './track.ts';

/** What a job was owed as each column of a track ended, where it was there to be owed anything. */
export function owedOverTime(track: Track, ruler: Ruler, id: number): (number | undefined)[] {
  const job = track.jobs[id];
  const anyAfter = nextMark(track.marks);
  const ownAfter = nextMark(track.marks.filter((mark) => mark.job === id));
  let gain = 0;
  const gains = new Lanes([id], ruler)
    .add(track)
    .cells(id)
    .map(({ start, end, share }) => {
      let state = job.state;
      // Between one mark and the next, a runnable job's due grows at a steady rate.
      for (let time = start; time < end; ) {
        const next = anyAfter(time);
        const own = ownAfter(time);
        const stop = Math.min(end, next?.at ?? end);
        state = own?.oldState ?? job.state;
        if (state === 'runnable')
          gain += ((stop - time) * (own?.oldWeight ?? job.weight)) / (next?.oldLoad ?? track.load);
        time = stop;
      }
      gain -= share * (end - start);
      return state === 'runnable' || state === 'asleep' ? gain : undefined;
    });
  const { fair, cpu } = track.measure(id);
  const atStart = fair - cpu - gain;
  return gains.map((value) => (value === undefined ? undefined : atStart + value));
}
