// The panel about the selected job or group: why it runs or waits, when it will run, and what share it is due.

import { compare } from '../../../engine/compare.ts';
import { type Entity, hasExited, isGroup, isRunnable, totalCpuTime } from '../../../engine/entity.ts';
import { hasLimit, pathOf, throttledBy } from '../../../engine/groups/hierarchy.ts';
import { shareOf } from '../../../engine/metrics/metrics.ts';
import { niceOfWeight } from '../../../engine/nice.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { whyOnCpu } from '../../../policies/explain-placement.ts';
import { whyPilingUp } from '../../../policies/explain-requests.ts';
import { whyPicked, whyWaiting } from '../../../policies/explain-run.ts';
import { runsUserCode } from '../../../policies/explanation.ts';
import { columnIn } from '../../../policies/policy-columns.ts';
import type { Forecast } from '../../../replay/look-ahead.ts';
import { finePercent, fixedPoint, rounded } from '../../../text/numbers.ts';
import { truncate } from '../../../text/width.ts';
import { plural } from '../../../text/words.ts';
import { listCpus } from '../../../timeline/cpu-rows.ts';
import { isClockRunning } from '../../state/playback.ts';
import { policyLabel } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { fitParagraphs, type Paragraph } from '../paragraphs.ts';
import type { Panel } from '../scene.ts';
import { muted, prose } from '../spans.ts';
import { explainDecision } from './why-panel.ts';
import { describeLatencies, describeRequest } from './why-requests.ts';
import { explainQuotas } from './why-throttled.ts';

/** A share below this could be mistaken for none. */
const SMALL_SHARE = 0.05;

export function selectionAwaitsTurn({ selection: { entity }, run }: Session): boolean {
  return !run.isRunning(entity) && !hasExited(entity);
}

/** Under a user's policy, coming back from a look ahead takes a replay from 0, which would keep stopping the clock. */
export function canLookAhead(session: Session): boolean {
  return !runsUserCode(session.run.firstQueue) || !isClockRunning(session);
}

export function inspectionPanel({ session, run, width }: FrameContext, rows: number): Panel {
  const { catalog, policy, policies, experiment } = session;
  const { entity } = session.selection;
  const paragraphs: Paragraph[] = [];
  const request = describeRequest(entity, run);
  // Where requests come by the clock, they are what the user has come to see. Elsewhere they are only bursts.
  const isService = run.jobsBelow(entity).some(({ requests }) => requests?.plan);
  const unlessService = isService ? 'low' : undefined;
  const indent = (request ? 'Request ' : 'So far ').length;
  const add = (heading: string, text: string | undefined, priority?: 'low'): void => {
    if (text) paragraphs.push({ label: [muted(heading)], indent, text, priority });
  };
  add('Now', describeState(entity, run));
  add('Request', request, isService ? undefined : 'low');
  add('Limit', explainQuotas(entity, run));
  add('Latency', [whyPilingUp(run, entity), describeLatencies(entity, run)].filter(Boolean).join(' '), 'low');
  if (run.cpus.length > 1) add('CPU', describeCpus(entity, run), unlessService);
  if (selectionAwaitsTurn(session)) {
    const forecast = canLookAhead(session) ? experiment.lookAhead?.forecast : undefined;
    const text = forecast ? describeForecast(forecast, entity, run) : 'Pause to see when it next runs.';
    add('Next', text, entity.parent ? 'low' : unlessService);
  }
  if (shareOf(run, entity) > 0) add('Share', describeShare(entity, run), unlessService);
  if (entity.state !== 'pending') add('So far', describePast(entity, run), 'low');
  return {
    title: `${isGroup(entity) ? 'Group' : 'Job'} ${truncate(entity.name, 24)}`,
    subtitle: session.policyChoice.isComparing ? `under ${policyLabel(catalog, policy, policies)}` : undefined,
    rows,
    body: prose(fitParagraphs(paragraphs, width, rows)),
  };
}

function describeState(entity: Entity, run: Simulation): string {
  const { name, leftAt } = entity;
  const cpu = run.cpuOf(entity);
  if (isGroup(entity)) {
    const where = run.cpus.length > 1 ? `On CPU ${cpu.id}: ` : '';
    if (isRunnable(entity) || entity.quota.isThrottled)
      return where + (cpu.isRunning(entity) ? whyPicked(entity, run) : whyWaiting(entity, run));
    const missing = run.jobsBelow(entity).some(isRunnable) ? 'job that is not throttled' : 'runnable job';
    return `${name} has no ${missing}, so it does not compete.`;
  }
  switch (entity.state) {
    case 'pending':
      return `${name} has not arrived: it joins at ${entity.arrive} ms.`;
    case 'asleep': {
      const wakesAt = run.wakeUpTime(entity);
      return `${name} has slept since ${leftAt} ms${wakesAt === undefined ? '' : `, and wakes at ${wakesAt} ms`}.`;
    }
    case 'killed':
      return `${name} was killed at ${leftAt} ms.`;
    case 'finished':
      return `${name} finished at ${leftAt} ms.`;
    case 'runnable':
      if (cpu.running !== entity && (cpu.running || throttledBy(entity))) return whyWaiting(entity, run);
      // The last paragraph is about the job's own queue, or says why the CPU is idle.
      return String(explainDecision(cpu, run).at(-1));
  }
}

function describeForecast({ outcome, at }: Forecast, entity: Entity, { now, hasDrawn }: Simulation): string {
  switch (outcome) {
    case 'runs':
      return `${hasDrawn ? 'With this seed' : 'If nothing changes'}, it runs at ${at} ms, which is in ${at - now} ms.`;
    case 'killed':
      return `It does not run again: it is killed at ${at} ms.`;
    case 'asleep':
      return isGroup(entity)
        ? 'It does not run unless a job in it is woken, or added with a.'
        : 'It does not run again unless it is woken. Press z to wake it.';
    case 'fails':
      return `It does not run before the policy fails, at ${at} ms.`;
    case 'unknown':
      return `If nothing changes, it does not run before ${at} ms, which is as far as was looked.`;
  }
}

function describePast(entity: Entity, { accounting, now }: Simulation): string {
  const cpuTime = totalCpuTime(entity);
  const past = isGroup(entity) ? `run ${cpuTime} ms` : `waited ${accounting.wait(entity, now)} ms and run ${cpuTime}`;
  return `It has ${past}, where ${fixedPoint(accounting.fair(entity, now))} ms would be fair.`;
}

/** Where a job is and how it came there, or where a group's jobs are and how its weight is split. */
function describeCpus(entity: Entity, run: Simulation): string | undefined {
  if (isGroup(entity)) {
    const loaded = run.entitiesOf(entity).filter((each) => run.cpuOf(each).queueOwnedBy(each).load > 0);
    if (loaded.length < 2) return undefined;
    const split = `Its weight of ${entity.group.weight} is split among CPUs ${listCpus(loaded.map(({ cpuId }) => cpuId))}`;
    return `${split}, by the weight inside it on each. On CPU ${entity.cpuId} it has ${rounded(entity.weight)}.`;
  }
  const { placement, affinity, stats } = entity;
  const allowed = affinity ? [`It may use only CPU${affinity.length > 1 ? 's' : ''} ${listCpus(affinity)}.`] : [];
  const moves = stats.migrations > 0 ? [`It has moved ${plural(stats.migrations, 'time')}.`] : [];
  return [...(placement ? [whyOnCpu(entity, placement)] : []), ...moves, ...allowed].join(' ');
}

function describeShare(entity: Entity, run: Simulation): string {
  if (run.cpus.length > 1) return shareOfCpus(entity, run);
  return entity.parent ? shareInGroup(entity, run) : shareInRoot(entity, run);
}

/** A weight counts only against the rivals on one CPU, which is why nice can do nothing on an idle machine. */
function shareOfCpus(entity: Entity, run: Simulation): string {
  const share = shareOf(run, entity);
  const due = `Of the ${run.cpus.length} CPUs it is due ${rounded(share)}`;
  if (isGroup(entity)) {
    const canUse = run.jobsBelow(entity).filter((job) => shareOf(run, job) > 0).length;
    return compare(share, canUse) < 0
      ? `${due}, by its weight.`
      : `${due}: one for each job that can run, whatever its weight.`;
  }
  const cpu = run.cpuOf(entity);
  if (cpu.root.unthrottledJobCount === 1 && compare(share, 1) === 0)
    return `It has CPU ${cpu.id} to itself, so its weight makes no difference.`;
  const queue = run.queueOf(entity);
  const onCpu = finePercent((queue.share * entity.weight) / queue.load, 1);
  return `${due}${compare(share, 1) === 0 ? ', the most that a job can use' : ''}. On CPU ${cpu.id} it has ${onCpu} of the load.`;
}

function shareInRoot({ weight }: Entity, { firstQueue: root }: Simulation): string {
  const { load } = root;
  // Only the bundled policies are known to give every job its share.
  const remark = weight < SMALL_SHARE * load && !runsUserCode(root) ? ': small, never zero' : '';
  return `Of the runnable weight it has ${weight}/${load} = ${finePercent(weight, load)}${remark}.`;
}

/** A weight counts only in its own queue, which is what surprises people about nice. */
function shareInGroup(entity: Entity, run: Simulation): string {
  const pathUp = pathOf(entity).reverse();
  const fractions = pathUp.map((each) => `${each.weight}/${run.queueOf(each).load}`);
  const group = pathUp[1].name;
  const nice = isGroup(entity) || columnIn(run.firstQueue, 'tickets') ? undefined : niceOfWeight(entity.weight);
  const rule = `${nice ? `Nice ${nice}` : 'Its weight'} counts only inside ${group}`;
  const condition = run.groupEntities.some(hasLimit) ? ' while no quota runs out' : '';
  const result = `${entity.name} gets ${finePercent(shareOf(run, entity), 1)}${condition}`;
  if (pathUp.length > 2) return `${rule}, and ${result}. From there up, that is ${fractions.join(' × ')}.`;
  return `${rule}, where it has ${fractions[0]}; ${group} has ${fractions[1]} of the CPU, so ${result}.`;
}
