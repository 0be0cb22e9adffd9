import type { EventEntry, JobEntry, Scenario } from '../scenario/types.ts';
import { givenWeight, usesTickets } from '../scenario/weights.ts';
import { plural } from '../text/words.ts';

/** What a keypress does to a run: one more job or event, at the instant that it was pressed. */
export type Edit = { readonly job: JobEntry } | { readonly event: EventEntry };

export function timeOf(edit: Edit): number {
  return 'job' in edit ? (edit.job.arrive ?? 0) : edit.event.at;
}

/** "Added D at 80 ms". */
export function describeEdit(edit: Edit): string {
  return `${'job' in edit ? `Added ${edit.job.name}` : describeEvent(edit.event)} at ${timeOf(edit)} ms`;
}

function describeEvent({ job, tickets, nice, do: action }: EventEntry): string {
  if (action) return { kill: `Killed ${job}`, wake: `Woke ${job}`, sleep: `Put ${job} to sleep` }[action];
  return `Gave ${job} ${tickets === undefined ? `nice ${nice}` : plural(tickets, 'ticket')}`;
}

export function applyEdits(scenario: Scenario, edits: readonly Edit[]): Scenario {
  let jobs = [...scenario.jobs];
  const events = [...scenario.events];
  for (const edit of edits) {
    if ('event' in edit) {
      events.push(edit.event);
      continue;
    }
    // The first job to give tickets changes the default weight, and must not change the past with it.
    if (edit.job.tickets !== undefined && !usesTickets(jobs)) {
      jobs = jobs.map((job) => (givenWeight(job) === undefined ? { ...job, nice: 0 } : job));
    }
    jobs.push(edit.job);
  }
  return { ...scenario, jobs, events };
}

/** The first of A, B, … Z, AA, AB, … that no job has. */
export function nextFreeName(jobs: readonly { readonly name: string }[]): string {
  const taken = new Set(jobs.map((job) => job.name).filter((name) => /^[A-Z]+$/.test(name)));
  for (let index = 0; ; index++) if (!taken.has(letters(index))) return letters(index);
}

function letters(index: number): string {
  return (index >= 26 ? letters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}
