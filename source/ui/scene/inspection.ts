import { hasExited, isRunnable, type Job } from '../../engine/job.ts';
import type { Simulation } from '../../engine/simulation.ts';
import type { Prospect } from '../../run/forecast.ts';
import { fixed, share } from '../../text/numbers.ts';
import { cut } from '../../text/width.ts';
import { policyLabel } from '../names.ts';
import type { Session } from '../session.ts';
import { muted, prose } from './lines.ts';
import type { Look } from './look.ts';
import { typeset } from './paragraphs.ts';
import type { Panel } from './types.ts';
import { decision } from './why.ts';

/** Below this, a share is small enough to be taken for none. */
const SMALL_SHARE = 0.05;

export function hasTurnToCome({ job, run }: Session): boolean {
  return job !== run.running && !hasExited(job);
}

/** Under a user's policy, the way back from a look ahead is a replay from 0, which would keep stopping the clock. */
export function canForesee({ run, isRunning }: Session): boolean {
  return run.scheduler.state !== undefined || !isRunning;
}

/** The selected job: why it does not run, when it will, and what it is due. */
export function inspection({ session, run, width }: Look, rows: number): Panel {
  const { job, catalog, policy, policies, experiment } = session;
  const prospect = canForesee(session) ? experiment.forecast?.prospect : undefined;
  const next = prospect ? nextTurn(prospect, run.now, run.hasDrawn) : 'Pause to see when it next runs.';
  const answers = [
    ['Now', standing(job, run)],
    ['Next', hasTurnToCome(session) && next],
    // Only the bundled policies are known to give every job its share.
    ['Share', isRunnable(job) && arithmetic(job, run, run.scheduler.state !== undefined)],
    [
      'So far',
      job.state !== 'pending' &&
        `It has waited ${run.ledger.wait(job, run.now)} ms and run ${job.cpu}, where ${fixed(run.ledger.fair(job, run.now))} ms would be fair.`,
    ],
  ] as const;
  const paragraphs = answers.flatMap(([label, text]) =>
    text ? { label: [muted(label)], indent: 7, text, isExtra: label === 'So far' } : [],
  );
  return {
    title: `Job ${cut(job.name, 24)}`,
    subtitle: session.isComparing ? `under ${policyLabel(catalog, policy, policies)}` : undefined,
    rows,
    body: prose(typeset(paragraphs, width, rows)),
  };
}

function standing(job: Job, run: Simulation): string {
  const { name, state, alarm, leftAt } = job;
  if (state === 'pending') return `${name} has not arrived: it joins at ${job.arrive} ms.`;
  if (state === 'asleep')
    return `${name} has slept since ${leftAt} ms${alarm ? `, and wakes at ${alarm.value} ms` : ''}.`;
  if (state !== 'runnable') return `${name} ${state === 'killed' ? 'was killed' : 'finished'} at ${leftAt} ms.`;
  return run.running && run.running !== job ? run.scheduler.whyWaiting(job, run.running, run) : decision(run);
}

function nextTurn({ outcome, at }: Prospect, now: number, isLuck: boolean): string {
  switch (outcome) {
    case 'runs':
      return `${isLuck ? 'With this seed' : 'If nothing changes'}, it runs at ${at} ms, which is in ${at - now} ms.`;
    case 'killed':
      return `It does not run again: it is killed at ${at} ms.`;
    case 'asleep':
      return 'It does not run again unless it is woken. Press z to wake it.';
    case 'fails':
      return `It does not run before the policy fails, at ${at} ms.`;
    case 'unknown':
      return `If nothing changes, it does not run before ${at} ms, which is as far as was looked.`;
  }
}

function arithmetic({ weight }: Job, { load }: Simulation, isAssured: boolean): string {
  const remark = weight < SMALL_SHARE * load && isAssured ? ': small, never zero' : '';
  return `Of the runnable weight it has ${weight}/${load} = ${share(weight, load)}${remark}.`;
}
