// The dashboard never changes a running simulation. A key adds an edit to the scenario, and the run is replayed. So
// undoing is dropping the last edit, and saving is writing out the edited scenario.

import { inCpus } from '../policies/explain-requests.ts';
import type { EventEntry, GroupEntry, JobEntry, Scenario, WeightKeys } from '../scenario/scenario.ts';
import { givenWeight, givesTickets, usesTickets } from '../scenario/weights.ts';
import { plural } from '../text/words.ts';

/** One more job, event or group in the scenario, at the instant at which its key was pressed. */
export type Edit =
  { readonly job: JobEntry } | { readonly event: EventEntry } | { readonly group: GroupEntry; readonly at: number };

export function timeOfEdit(edit: Edit): number {
  if ('job' in edit) return edit.job.arrive ?? 0;
  return 'event' in edit ? edit.event.at : edit.at;
}

/** "Added D at 80 ms". */
export function describeEdit(edit: Edit): string {
  if ('event' in edit) return `${describeEvent(edit.event)} at ${timeOfEdit(edit)} ms`;
  const { name, group: parentName } = 'job' in edit ? edit.job : edit.group;
  const toParent = parentName === undefined ? '' : ` to ${parentName}`;
  return 'job' in edit ? `Added ${name}${toParent} at ${timeOfEdit(edit)} ms` : `Added the group ${name}${toParent}`;
}

function describeEvent(event: EventEntry): string {
  const { quota, limit, period, do: action } = event;
  const name = event.job ?? event.group;
  if (action) return { kill: `Killed ${name}`, wake: `Woke ${name}`, sleep: `Put ${name} to sleep` }[action];
  if (quota === 'max' || limit === 'max') return `Lifted the limit of ${name}`;
  if (quota) return `Limited ${name} to ${quota} ms in every ${period}`;
  if (limit) return `Limited ${name} to ${inCpus(limit)}`;
  return `Gave ${name} ${describeWeight(event)}`;
}

function describeWeight(weight: WeightKeys): string {
  const { tickets, nice, 'cpu.weight': cpuWeight } = weight;
  if (tickets) return plural(tickets, 'ticket');
  return cpuWeight ? `cpu.weight ${cpuWeight} (weight ${givenWeight(weight)})` : `nice ${nice}`;
}

export function applyEdits(scenario: Scenario, edits: readonly Edit[]): Scenario {
  let jobs = [...scenario.jobs];
  let groups = [...scenario.groups];
  const events = [...scenario.events];
  for (const edit of edits) {
    if ('event' in edit) {
      events.push(edit.event);
      continue;
    }
    // The first job or group to give tickets changes the default weight from nice 0 to 100 tickets. That must not
    // change the past, so the entries that relied on the old default have it written out.
    if (givesTickets('job' in edit ? edit.job : edit.group) && !usesTickets({ jobs, groups })) {
      jobs = jobs.map(withExplicitWeight);
      groups = groups.map(withExplicitWeight);
    }
    if ('job' in edit) jobs.push(edit.job);
    else groups.push(edit.group);
  }
  return { ...scenario, groups, jobs, events };
}

function withExplicitWeight<Entry extends WeightKeys>(entry: Entry): Entry {
  return givenWeight(entry) ? entry : { ...entry, nice: 0 };
}

/** A name for a new job: the first of A, B, … Z, AA, AB, … that is not taken. */
export function nextFreeName(existing: readonly { readonly name: string }[]): string {
  const taken = new Set(existing.map(({ name }) => name).filter((name) => /^[A-Z]+$/.test(name)));
  let index = 0;
  while (taken.has(letterName(index))) index++;
  return letterName(index);
}

/** 0 is A, 25 is Z and 26 is AA, as with the columns of a spreadsheet. */
function letterName(index: number): string {
  const prefix = index >= 26 ? letterName(Math.floor(index / 26) - 1) : '';
  return prefix + String.fromCharCode('A'.charCodeAt(0) + (index % 26));
}
