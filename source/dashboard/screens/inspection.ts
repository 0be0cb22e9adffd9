import { type Entity, hasExited, isGroup } from '../../engine/entity.ts';
import { hasLimit, pathOf, throttledBy } from '../../engine/groups/hierarchy.ts';
import { shareOf } from '../../engine/metrics/metrics.ts';
import { niceOfWeight } from '../../engine/nice.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { whyPicked, whyWaiting } from '../../policies/explain-run.ts';
import { runsUserCode } from '../../policies/explanation.ts';
import { columnIn } from '../../policies/policy-columns.ts';
import type { Forecast } from '../../replay/look-ahead.ts';
import { finePercent, fixedPoint } from '../../text/numbers.ts';
import { truncate } from '../../text/width.ts';
import { isClockRunning } from '../state/playback.ts';
import { policyLabel } from '../state/policy-names.ts';
import type { Session } from '../state/session.ts';
import type { FrameContext } from './frame-context.ts';
import { whyLimited } from './limits.ts';
import { muted, prose } from './lines.ts';
import { typeset } from './paragraphs.ts';
import type { Panel } from './scene.ts';
import { decision } from './why.ts';

/** Below this, a share is small enough to be taken for none. */
const SMALL_SHARE = 0.05;

export function hasTurnToCome({ selection, run }: Session): boolean {
  const job = selection.entity;
  return !run.cpu.isRunning(job) && !hasExited(job);
}

/** Under a user's policy, the way back from a look ahead is a replay from 0, which would keep stopping the clock. */
export function canForesee(session: Session): boolean {
  const { run } = session;
  const isRunning = isClockRunning(session);
  return !runsUserCode(run.cpu.root) || !isRunning;
}

/** The selected job: why it does not run, when it will, and what it is due. */
export function inspection({ session, run, width }: FrameContext, rows: number): Panel {
  const { catalog, policy, policies, experiment } = session;
  const job = session.selection.entity;
  const prospect = canForesee(session) ? experiment.lookAhead?.forecast : undefined;
  const next = prospect ? nextTurn(prospect, job, run) : 'Pause to see when it next runs.';
  const limit = whyLimited(job, run);
  const fair = `${fixedPoint(run.accounting.fair(job, run.now))} ms would be fair`;
  const past = isGroup(job)
    ? `run ${job.cpuTime} ms`
    : `waited ${run.accounting.wait(job, run.now)} ms and run ${job.cpuTime}`;
  const answers = [
    ['Now', standing(job, run)],
    ['Limit', limit],
    ['Next', hasTurnToCome(session) && next],
    ['Share', shareOf(run, job) > 0 && (job.parent ? nestedShare(job, run) : flatShare(job, run))],
    ['So far', job.state !== 'pending' && `It has ${past}, where ${fair}.`],
  ] as const;
  const paragraphs = answers.flatMap(([label, text]) =>
    text
      ? {
          label: [muted(label)],
          indent: 7,
          text,
          isExtra: label === 'So far' || (label === 'Next' && job.parent !== undefined),
        }
      : [],
  );
  return {
    title: `${isGroup(job) ? 'Group' : 'Job'} ${truncate(job.name, 24)}`,
    subtitle: session.policyChoice.isComparing ? `under ${policyLabel(catalog, policy, policies)}` : undefined,
    rows,
    body: prose(typeset(paragraphs, width, rows)),
  };
}

function standing(job: Entity, run: Simulation): string {
  const { name, state, leftAt } = job;
  if (isGroup(job) && state !== 'runnable' && !job.quota.isThrottled)
    return `${name} has no ${run.cpu.queueOwnedBy(job).runnableJobCount > 0 ? 'job that is not throttled' : 'runnable job'}, so it does not compete.`;
  if (isGroup(job)) return run.cpu.isRunning(job) ? whyPicked(job, run) : whyWaiting(job, run);
  if (state === 'pending') return `${name} has not arrived: it joins at ${job.arrive} ms.`;
  const wakesAt = run.wakeUpTime(job);
  if (state === 'asleep')
    return `${name} has slept since ${leftAt} ms${wakesAt === undefined ? '' : `, and wakes at ${wakesAt} ms`}.`;
  if (state !== 'runnable') return `${name} ${state === 'killed' ? 'was killed' : 'finished'} at ${leftAt} ms.`;
  return run.cpu.running !== job && (run.cpu.running || throttledBy(job))
    ? whyWaiting(job, run)
    : String(decision(run).at(-1));
}

function nextTurn({ outcome, at }: Forecast, job: Entity, { now, hasDrawn: isLuck }: Simulation): string {
  switch (outcome) {
    case 'runs':
      return `${isLuck ? 'With this seed' : 'If nothing changes'}, it runs at ${at} ms, which is in ${at - now} ms.`;
    case 'killed':
      return `It does not run again: it is killed at ${at} ms.`;
    case 'asleep':
      return isGroup(job)
        ? 'It does not run unless a job in it is woken, or added with a.'
        : 'It does not run again unless it is woken. Press z to wake it.';
    case 'fails':
      return `It does not run before the policy fails, at ${at} ms.`;
    case 'unknown':
      return `If nothing changes, it does not run before ${at} ms, which is as far as was looked.`;
  }
}

function flatShare({ weight }: Entity, { cpu: { root } }: Simulation): string {
  const { load } = root;
  // Only the bundled policies are known to give every job its share.
  const remark = weight < SMALL_SHARE * load && !runsUserCode(root) ? ': small, never zero' : '';
  return `Of the runnable weight it has ${weight}/${load} = ${finePercent(weight, load)}${remark}.`;
}

/** A weight counts only in its own queue, which is what surprises people about nice. */
function nestedShare(member: Entity, run: Simulation): string {
  const path = pathOf(member).reverse();
  const parts = path.map((each) => `${each.weight}/${run.cpu.queueOf(each).load}`);
  const nice = isGroup(member) || columnIn(run.cpu.root, 'tickets') ? undefined : niceOfWeight(member.weight);
  const subject = nice ? `Nice ${nice}` : 'Its weight';
  const { name } = path[1];
  const total = finePercent(shareOf(run, member), 1);
  const gets = `${member.name} gets ${total}${run.cpu.groupEntities.some(hasLimit) ? ' while no quota runs out' : ''}`;
  if (path.length > 2)
    return `${subject} counts only inside ${name}, and ${gets}. From there up, that is ${parts.join(' × ')}.`;
  return `${subject} counts only inside ${name}, where it has ${parts[0]}; ${name} has ${parts[1]} of the CPU, so ${gets}.`;
}
