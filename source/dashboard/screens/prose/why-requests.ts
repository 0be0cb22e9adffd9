// Sentences about requests, for the Why panel and the inspection: what one request's time went to, and how all went.
import { type Entity, hasExited, isGroup, isJob } from '../../../engine/entity.ts';
import { enclosingGroups, hasLimit } from '../../../engine/groups/hierarchy.ts';
import { groupMetrics, latencyOf } from '../../../engine/metrics/metrics.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { partsOfLatency, throttledPeriods, whySlowest } from '../../../policies/explain-requests.ts';
import { rounded, withCommas } from '../../../text/numbers.ts';

/** Of a job, the request that it is working on or else its last. Of a group, the slowest that any of its jobs had. */
export function describeRequest(entity: Entity, run: Simulation): string | undefined {
  const { accounting, now } = run;
  if (isGroup(entity)) return whySlowest(entity, run);
  const { requests } = entity;
  if (requests && requests.cameAt < now && !hasExited(entity)) {
    const open = requests.timesOfOldest(now, accounting.timeSpent(entity, now));
    return `The one that came at ${open.cameAt} ms has taken ${open.latency} ms: ${partsOfLatency(open)}.`;
  }
  return requests?.last && `Its last one took ${requests.last.latency} ms: ${partsOfLatency(requests.last)}.`;
}

/** "p50 112 ms, p99 204, longest 204 and mean 131.2, over 20 requests". */
export function describeLatencies(entity: Entity, run: Simulation): string | undefined {
  const latency = latencyOf(run.jobsBelow(entity), run.now);
  if (!latency?.mean) return undefined;
  const { count, mean, p50, p99, max } = latency;
  const requests = `${withCommas(count)} request${count === 1 ? '' : 's'}`;
  return `p50 ${p50} ms, p99 ${p99}, longest ${max} and mean ${rounded(mean, 1)}, over ${requests}.`;
}

/** How the requests have gone in the limited group around the selection, or else in the selection itself. */
export function whyRequestsTook(selected: Entity, run: Simulation): string | undefined {
  const hasRequests = (entity: Entity): boolean => run.jobsBelow(entity).some(({ requests }) => requests?.plan);
  const entity = hasRequests(selected) ? selected : run.jobs.find(hasRequests);
  if (!entity) return undefined;
  const groups = enclosingGroups(entity);
  const subject = groups.find(hasLimit) ?? groups.at(0) ?? entity;
  const latency = latencyOf(run.jobsBelow(subject), run.now);
  if (!latency?.count) return undefined;
  const periods = isJob(subject) || !hasLimit(subject) ? undefined : throttledPeriods(groupMetrics(run, subject));
  const figures = `${subject.name}'s requests: p50 ${latency.p50} ms, p99 ${latency.p99} ms${periods ? `, ${periods}` : ''}.`;
  return `${figures} ${whySlowest(subject, run)}`;
}
