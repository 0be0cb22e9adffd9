import type { EventEntry, GroupEntry, JobEntry, Scenario, Weight } from '../scenario/scenario.ts';
import { givenWeight, givesTickets, usesTickets } from '../scenario/weights.ts';
import { plural } from '../text/words.ts';

/** What a keypress does to a run: one more job, event or group, at the instant that it was pressed. */
export type Edit =
  { readonly job: JobEntry } | { readonly event: EventEntry } | { readonly group: GroupEntry; readonly at: number };

export function timeOf(edit: Edit): number {
  return 'job' in edit ? (edit.job.arrive ?? 0) : 'event' in edit ? edit.event.at : edit.at;
}

/** "Added D at 80 ms". */
export function describeEdit(edit: Edit): string {
  if ('event' in edit) return `${describeEvent(edit.event)} at ${timeOf(edit)} ms`;
  const { name, group } = 'job' in edit ? edit.job : edit.group;
  const place = group === undefined ? '' : ` to ${group}`;
  return 'job' in edit ? `Added ${name}${place} at ${timeOf(edit)} ms` : `Added the group ${name}${place}`;
}

function describeEvent(event: EventEntry): string {
  const { job = event.group, quota, period, do: action } = event;
  if (action) return { kill: `Killed ${job}`, wake: `Woke ${job}`, sleep: `Put ${job} to sleep` }[action];
  if (quota) return quota === 'max' ? `Lifted the limit of ${job}` : `Limited ${job} to ${quota} ms in every ${period}`;
  return `Gave ${job} ${describeWeight(event)}`;
}

function describeWeight(weight: Weight): string {
  const { tickets, nice, 'cpu.weight': cpuWeight } = weight;
  if (tickets) return plural(tickets, 'ticket');
  return cpuWeight ? `cpu.weight ${cpuWeight} (weight ${givenWeight(weight)})` : `nice ${nice}`;
}

export function applyEdits(scenario: Scenario, edits: readonly Edit[]): Scenario {
  let [jobs, groups] = [[...scenario.jobs], [...scenario.groups]];
  const events = [...scenario.events];
  const pinned = <Entry extends Weight>(entry: Entry): Entry => (givenWeight(entry) ? entry : { ...entry, nice: 0 });
  for (const edit of edits) {
    if ('event' in edit) {
      events.push(edit.event);
      continue;
    }
    // The first to give tickets changes the default weight, and must not change the past with it.
    if (givesTickets('job' in edit ? edit.job : edit.group) && !usesTickets({ jobs, groups }))
      [jobs, groups] = [jobs.map(pinned), groups.map(pinned)];
    if ('job' in edit) jobs.push(edit.job);
    else groups.push(edit.group);
  }
  return { ...scenario, groups, jobs, events };
}

/** The first of A, B, … Z, AA, AB, … that none of these has. */
export function nextFreeName(jobs: readonly { readonly name: string }[]): string {
  const taken = new Set(jobs.map((job) => job.name).filter((name) => /^[A-Z]+$/.test(name)));
  for (let index = 0; ; index++) if (!taken.has(letters(index))) return letters(index);
}

function letters(index: number): string {
  return (index >= 26 ? letters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}
