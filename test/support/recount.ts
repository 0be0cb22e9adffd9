// Watches a run one ms at a time, and works its metrics out again from their definitions.
import { enclosingGroups } from '../../source/engine/groups/hierarchy.ts';
import { checkInvariants } from '../../source/engine/invariants.ts';
import { requestTime } from '../../source/engine/requests.ts';

const total = (items, value = Number) => items.reduce((sum, item) => sum + value(item), 0);

function longest(flags) {
  let length = 0;
  return Math.max(0, ...flags.map((flag) => (length = flag ? length + 1 : 0)));
}

/** Pours CPUs into the members by weight. Those that overflow keep what they can use, and the rest is poured on. */
function pour(cpus, members, shares) {
  const weight = total(members, (member) => member.weight);
  const full = members.filter((member) => (cpus * member.weight) / weight > member.most);
  for (const member of full.length > 0 ? full : members) {
    shares[member.name] = Math.min(member.most, (cpus * member.weight) / weight);
    pour(shares[member.name], member.members, shares);
  }
  if (full.length === 0) return;
  const rest = members.filter((member) => !full.includes(member));
  pour(cpus - total(full, (member) => member.most), rest, shares);
}

function idealShares(run, canRun) {
  const membersOf = (group) => [
    ...canRun
      .filter((job) => job.parent?.group === group)
      .map(({ name, weight }) => ({ name, weight, most: 1, members: [] })),
    ...run.groups
      .filter(({ parent }) => parent === group)
      .flatMap((inner) => {
        const members = membersOf(inner);
        const most = total(members, (member) => member.most);
        return most > 0 ? { name: inner.name, weight: inner.weight, most, members } : [];
      }),
  ];
  const shares = {};
  pour(run.cpus.length, membersOf(undefined), shares);
  return shares;
}

/** What can be seen of the ms that is about to run. */
function look(run) {
  const runnable = run.jobs.filter(({ state }) => state === 'runnable');
  const held = runnable.filter((job) => enclosingGroups(job).some(({ quota }) => quota.isThrottled));
  return {
    running: run.cpus.map(({ running }) => running),
    runnable,
    held,
    shares: idealShares(
      run,
      runnable.filter((job) => !held.includes(job)),
    ),
    throttledCpus: run.groupEntities.map((group) => total(run.entitiesOf(group), ({ quota }) => quota.isThrottled)),
    entered: run.changes.filter(({ kind }) => ['arrive', 'wake', 'attach', 'yield'].includes(kind)),
  };
}

/** The times at which a job's requests came, and the latencies of those that are done. */
function requestsOf(job, plan, ticks, end) {
  const latencies = [];
  const came = [];
  let [cpu, burst] = [0, 0];
  for (let number = 0; plan.requests && requestTime(plan.requests, number) < end; number++)
    came.push(requestTime(plan.requests, number));
  ticks.forEach(({ running, entered }, time) => {
    if (!plan.requests && came.length === latencies.length && entered.some(({ id }) => id === job.id)) came.push(time);
    if (!running.includes(job)) return;
    if (++cpu < plan.work && ++burst < plan.run[latencies.length % plan.run.length]) return;
    latencies.push(time + 1 - came[latencies.length]);
    burst = 0;
  });
  return { latencies, unfinished: came.filter((time) => time < end).length - latencies.length };
}

export function latencyFrom(latencies, unfinished) {
  const sorted = latencies.toSorted((a, b) => a - b);
  const count = sorted.length;
  const at = (percent) => sorted[Math.ceil((percent * count) / 100) - 1] ?? null;
  return { count, mean: count ? total(sorted) / count : null, p50: at(50), p99: at(99), max: at(100), unfinished };
}

/** Steps a new run for `ms`, checking its invariants. Returns what its jobs' and groups' metrics and its totals are. */
export function recount(run, ms) {
  const ticks = [];
  for (; run.now < ms; run.step()) {
    checkInvariants(run);
    ticks.push(look(run));
  }
  const entered = [...ticks, look(run)].flatMap((tick) => tick.entered);
  const fair = ({ name }) => total(ticks, ({ shares }) => shares[name] ?? 0);
  const requests = run.jobs.map((job) => {
    const plan = run.workload.jobs[job.id];
    const end = job.state === 'finished' || job.state === 'killed' ? job.leftAt : ms;
    return plan.run[0] < Infinity && requestsOf(job, plan, ticks, end);
  });
  const latency = (jobs) => {
    const lists = jobs.map(({ id }) => requests[id]).filter(Boolean);
    if (lists.length === 0) return null;
    return latencyFrom(
      lists.flatMap((list) => list.latencies),
      total(lists, (list) => list.unfinished),
    );
  };

  let worstUnfairness = 0;
  const jobs = run.jobs.map((job) => {
    const ran = ticks.map(({ running }) => running.includes(job));
    const waited = ticks.map(({ runnable }, time) => runnable.includes(job) && !ran[time]);
    const cpus = entered.filter(({ id }) => id === job.id).map(({ cpu }) => cpu);
    let owed = 0;
    ticks.forEach(({ shares }, time) => {
      owed += (shares[job.name] ?? 0) - ran[time];
      worstUnfairness = Math.max(worstUnfairness, Math.abs(owed));
    });
    return {
      cpu: total(ran),
      fair: fair(job),
      wait: total(waited),
      longestRun: longest(ran),
      longestWait: longest(waited),
      ...(run.groups.length > 0 && { throttled: total(ticks, ({ held }) => held.includes(job)) }),
      migrations: cpus.filter((cpu, index) => index > 0 && cpu !== cpus[index - 1]).length,
      latency: latency([job]),
    };
  });

  const groups = run.groups.map((group) => {
    const below = run.jobs.filter((job) => enclosingGroups(job).some((each) => each.group === group));
    return {
      cpu: total(below, ({ id }) => jobs[id].cpu),
      fair: fair(group),
      throttled: total(ticks, ({ throttledCpus }) => throttledCpus[group.index]),
      latency: latency(below),
      ...periodsOf(group, below, ticks, run.workload),
    };
  });

  const segmentCounts = run.cpus.map(
    ({ id }) => ticks.filter(({ running }, time) => running[id] && running[id] !== ticks[time - 1]?.running[id]).length,
  );
  const totals = {
    idle: total(ticks, ({ running }) => total(running, (job) => !job)),
    switches: total(segmentCounts, (count) => Math.max(0, count - 1)),
    worstUnfairness,
  };
  return { jobs, groups, totals };
}

/** Left out are a group whose limit changes, and the periods of one in which a job comes and goes within an instant. */
function periodsOf({ id, index }, below, ticks, { groups, events }) {
  const { quota, period } = groups[index];
  if (events.some((event) => event.id === id && event.action === 'limit')) return {};
  if (quota === Infinity) return { throttles: 0, periods: 0 };
  const whole = Array.from({ length: Math.floor(ticks.length / period) }, (_, number) =>
    ticks.slice(number * period, (number + 1) * period),
  );
  const wasThrottled = whole.map((part) => part.at(-1).throttledCpus[index] > 0);
  const wasBusy = whole.map(
    (part, number) => wasThrottled[number] || part.some(({ runnable }) => below.some((job) => runnable.includes(job))),
  );
  const isFleeting = ticks.some(({ entered, runnable }) =>
    below.some((job) => !runnable.includes(job) && entered.some((change) => change.id === job.id)),
  );
  const periods = wasBusy.filter((isBusy, number) => isBusy || wasBusy[number - 1]).length;
  return { throttles: total(wasThrottled), ...(!isFleeting && { periods }) };
}
