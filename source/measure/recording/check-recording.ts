import type { JobState } from '../../engine/entity.ts';
import { namesOf } from '../../scenario/to-workload.ts';
import { InputError } from '../../text/input-error.ts';
import type { RecordedChange, Recording } from './recording.ts';
import { spellFinder } from './spells.ts';

/** The states in which each change can come, and the one that it leaves. */
export const TRANSITIONS: Record<
  RecordedChange['kind'],
  { readonly from: readonly JobState[]; readonly to?: JobState }
> = {
  arrive: { from: ['pending'], to: 'runnable' },
  wake: { from: ['asleep'], to: 'runnable' },
  sleep: { from: ['runnable'], to: 'asleep' },
  finish: { from: ['runnable'], to: 'finished' },
  kill: { from: ['runnable', 'asleep'], to: 'killed' },
  reweigh: { from: ['runnable', 'asleep'] },
};

/** Refuses what cannot have happened on one CPU. */
export function checkRecording(recording: Recording): Recording {
  const names = recording.scenario.jobs.flatMap(namesOf);
  checkChanges(recording, names);
  checkTimeline(recording, names);
  return recording;
}

function checkChanges({ changes, duration }: Recording, names: readonly string[]): void {
  const states = names.map((): JobState => 'pending');
  changes.forEach(({ at, job, kind, weight }, index) => {
    const { from, to = states[job] } = TRANSITIONS[kind];
    const what = `"${kind}" of ${names[job]} at ${at} ms`;
    if (at < (changes[index - 1]?.at ?? 0)) throw new InputError(`the ${what} is out of order.`);
    if (at > duration) throw new InputError(`the ${what} comes after the end, at ${duration} ms.`);
    if (!from.includes(states[job])) throw new InputError(`the ${what} finds it ${states[job]}.`);
    if ((kind === 'reweigh') !== (weight !== undefined))
      throw new InputError(`the ${what} has ${weight === undefined ? 'no' : 'a'} weight.`);
    states[job] = to;
  });
}

function checkTimeline({ changes, timeline, duration }: Recording, names: readonly string[]): void {
  const spellAt = spellFinder(changes);
  timeline.forEach(({ start, end, job }, index) => {
    const what = `${names[job]} runs from ${start} to ${end} ms`;
    if (end <= start) throw new InputError(`${what}, which is no time.`);
    if (start < (timeline[index - 1]?.end ?? 0)) throw new InputError(`${what}, but the turn before has not ended.`);
    if (end > duration) throw new InputError(`${what}, but the run ends at ${duration} ms.`);
    if (end > (spellAt(job, start)?.end ?? 0)) throw new InputError(`${what}, when it is not runnable.`);
  });
}
