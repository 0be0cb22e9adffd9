// The rules for several CPUs under `stride` and `cfs`, with groups, quotas and requests, done the slow way and in exact
// fractions. Loads, weights and who can run are worked out from the jobs each time that they are needed.
import { entityById } from '../../../source/engine/ids.ts';
import { requestTime } from '../../../source/engine/requests.ts';
import { exact, max } from '../fraction.ts';
import { groupsAbove, isGroup, lowest, pathOf, treeOf } from './tree.ts';

const sum = (numbers) => numbers.reduce((total, number) => total.plus(number), exact(0));

/** The rules of one queue. A `place` is what one CPU keeps for one job or group. */
function queueRules(name, { quantum, join, constant, latency, granularity, tie }) {
  const isGlobal = join === 'global';
  const step = (weight) => (name === 'cfs' ? exact(1024).over(weight) : exact(constant).over(weight).over(quantum));
  const inOrder = {
    first: (places) => places,
    last: (places) => places.toReversed(),
    'least-cpu': (places) => places.toSorted((a, b) => a.cpuTime() - b.cpuTime()),
  }[tie];
  return {
    join(place, queue, floor, given) {
      if (given !== undefined) place.v = exact(given);
      else if (isGlobal) place.v = queue.G.plus(place.remain ?? exact(constant).over(place.w));
      else place.v = max(place.v ?? 0, join === 'min' ? floor : 0);
    },
    leave(place, queue) {
      place.remain = place.v.minus(queue.G);
      queue.lastFloor = place.v;
    },
    reweigh(place, queue, ratio) {
      if (isGlobal && place.queued) place.v = queue.G.plus(place.v.minus(queue.G).times(ratio));
      else if (isGlobal) place.remain = place.remain?.times(ratio);
    },
    choose: (places) => lowest(inOrder(places)),
    grant: (place, W) =>
      name === 'cfs' ? Math.max(1, max(place.w.times(latency).over(W), granularity).plus(0.5).floor()) : quantum,
    charge(place, queue, W) {
      place.v = place.v.plus(step(place.w));
      if (isGlobal) queue.G = queue.G.plus(step(W));
    },
  };
}

/** For each CPU, a string with who had each ms. */
export function paperRunOnCpus(name, options, workload, ms) {
  const rules = queueRules(name, options);
  const tree = treeOf(workload);
  const { root, groups, jobs } = tree;
  let now = 0;

  const cpus = Array.from({ length: workload.cpus }, (_, id) => {
    const cpu = { id, strip: '', changedAt: 0, turn: 0, ending: true, places: new Map() };
    for (const member of [root, ...groups, ...jobs]) {
      const place = { member, w: exact(member.w ?? 1), ran: 0, G: exact(0), lastFloor: 0 };
      place.cpuTime = () => (isGroup(member) ? place.ran : member.cpu);
      cpu.places.set(member, place);
    }
    return cpu;
  });
  const at = (cpu, member) => cpu.places.get(member);
  const queued = (cpu, queue) => queue.children.map((member) => at(cpu, member)).filter((place) => place.queued);
  const W = (cpu, queue = root) => sum(queued(cpu, queue).map((place) => place.w));
  const runnableOn = (cpu) => jobs.filter((job) => job.state === 'runnable' && job.on === cpu);
  const isThrottledOn = (cpu, job) => groupsAbove(job).some((group) => at(cpu, group).throttled);
  const canRunOn = (cpu) => runnableOn(cpu).filter((job) => !isThrottledOn(cpu, job));
  const isIdle = (cpu) => canRunOn(cpu).length === 0;
  const mayUse = (job, cpu) => !job.affinity || job.affinity.includes(cpu.id);

  // Weights
  const setWeight = (cpu, member, weight) => {
    const place = at(cpu, member);
    rules.reweigh(place, at(cpu, member.parent), place.w.over(weight));
    place.w = exact(weight);
  };
  const splitWeights = (changed) => {
    for (const group of pathOf(changed).filter(isGroup)) {
      const total = sum(cpus.map((cpu) => W(cpu, group)));
      for (const cpu of cpus)
        if (queued(cpu, group).length > 0) setWeight(cpu, group, W(cpu, group).over(total).times(group.w));
    }
  };

  // One CPU's queues
  const enqueue = (cpu, member, given) => {
    const place = at(cpu, member);
    if (member === root || place.queued || place.throttled) return;
    const queue = at(cpu, member.parent);
    const floor = now === 0 ? 0 : (lowest(queued(cpu, member.parent))?.v ?? queue.lastFloor);
    rules.join(place, queue, floor, given);
    place.queued = true;
    splitWeights(member.parent);
    enqueue(cpu, member.parent);
  };
  const dequeue = (cpu, member) => {
    const place = at(cpu, member);
    if (!place.queued) return;
    if (cpu.running && pathOf(cpu.running).includes(member)) Object.assign(cpu, { running: undefined, ending: true });
    place.queued = false;
    rules.leave(place, at(cpu, member.parent));
    if (queued(cpu, member.parent).length === 0) dequeue(cpu, member.parent);
    splitWeights(member.parent);
  };

  // Quotas
  const throttle = (cpu, group) => {
    if (!runnableOn(cpu).some((job) => groupsAbove(job).includes(group))) return;
    at(cpu, group).throttled = true;
    dequeue(cpu, group);
  };
  const throttleSpent = (job, onCpus) => {
    for (const group of groupsAbove(job)) if (group.left <= 0) for (const cpu of onCpus) throttle(cpu, group);
  };
  const refill = (group) => {
    group.left = group.quota;
    for (const cpu of cpus) {
      at(cpu, group).throttled = false;
      if (queued(cpu, group).length > 0) enqueue(cpu, group);
    }
  };

  // Where a job goes
  const quietest = (a, b) => a.changedAt - b.changedAt || a.id - b.id;
  const leastLoadedFirst = () => cpus.toSorted((a, b) => W(a).compare(W(b)) || quietest(a, b));
  const putOn = (cpu, job) => {
    const given = job.on ? undefined : job[name === 'cfs' ? 'vruntime' : 'pass'];
    Object.assign(job, { state: 'runnable', on: cpu, since: now, due: undefined });
    cpu.changedAt = now;
    setWeight(cpu, job, job.w);
    throttleSpent(job, [cpu]);
    enqueue(cpu, job, given);
  };
  const takeOff = (job, state, due) => {
    if (job.state === 'runnable') job.on.changedAt = now;
    Object.assign(job, { state, due });
    dequeue(job.on, job);
  };
  const enter = (job) => {
    const idle = (job.on ? [job.on, ...cpus] : cpus).find((cpu) => mayUse(job, cpu) && isIdle(cpu));
    putOn(idle ?? job.on ?? leastLoadedFirst().find((cpu) => mayUse(job, cpu)), job);
  };
  const partOf = (job) =>
    groupsAbove(job).reduce((part, group) => part.times(at(job.on, group).w).over(W(job.on, group)), exact(job.w));
  const take = (taker, isWanted) => {
    const [job] = cpus
      .filter((cpu) => cpu !== taker && canRunOn(cpu).length >= 2)
      .sort((a, b) => W(b).compare(W(a)) || quietest(a, b))
      .flatMap((cpu) => canRunOn(cpu).sort((a, b) => a.since - b.since))
      .filter((each) => mayUse(each, taker) && !isThrottledOn(taker, each) && isWanted(each));
    if (!job) return false;
    takeOff(job, 'asleep');
    putOn(taker, job);
    return true;
  };
  const balance = () => {
    for (const cpu of cpus) if (isIdle(cpu)) take(cpu, (job) => job !== job.on.running);
    if (now === 0 || now % workload.balance !== 0) return;
    leastLoadedFirst().some((cpu) => take(cpu, (job) => partOf(job).compare(W(job.on).minus(W(cpu))) <= 0));
  };

  // One instant
  const finishSleepOrGoOn = (cpu, job) => {
    if (cpu.turn >= cpu.granted) cpu.ending = true;
    if (job.cpu === job.work) return takeOff(job, 'done');
    if (job.burst !== job.run[job.bursts % job.run.length]) return;
    const wakeAt = job.requests
      ? requestTime(job.requests, job.bursts + 1)
      : now + job.sleep[job.bursts % job.sleep.length];
    Object.assign(job, { burst: 0, bursts: job.bursts + 1 });
    if (wakeAt > now) takeOff(job, 'asleep', wakeAt);
    else if (!job.requests) cpu.ending = true;
  };
  const apply = ({ id, action, weight, quota, period }) => {
    const member = entityById(tree, id);
    if (member.state === 'done') return;
    if (action === 'kill' || action === 'sleep') takeOff(member, action === 'kill' ? 'done' : 'asleep');
    if (action === 'wake' && member.state === 'asleep') {
      member.due = member.requests && requestTime(member.requests, member.bursts);
      if (!(member.due > now)) enter(member);
    }
    if (action === 'limit') refill(Object.assign(member, { quota, period }));
    if (action === 'reweigh') {
      member.w = weight;
      if (!isGroup(member)) setWeight(member.on, member, weight);
      splitWeights(member);
    }
  };
  const pick = (cpu) => {
    let member = queued(cpu, root).length > 0 ? root : undefined;
    while (member && isGroup(member)) member = rules.choose(queued(cpu, member)).member;
    const grants = member ? pathOf(member).map((each) => rules.grant(at(cpu, each), W(cpu, each.parent))) : [];
    Object.assign(cpu, { running: member, ending: !member, turn: 0, granted: Math.min(...grants) });
  };
  const charge = (cpu, job) => {
    cpu.turn++;
    job.cpu++;
    job.burst++;
    for (const member of pathOf(job)) {
      at(cpu, member).ran++;
      rules.charge(at(cpu, member), at(cpu, member.parent), W(cpu, member.parent));
    }
  };

  for (; now < ms; now++) {
    for (const group of groups) if (now % group.period === 0) refill(group);
    const ran = cpus.filter((cpu) => cpu.running).map((cpu) => [cpu, cpu.running]);
    for (const [cpu, job] of ran) {
      finishSleepOrGoOn(cpu, job);
      throttleSpent(job, [cpu]);
    }
    for (const [, job] of ran) throttleSpent(job, cpus);
    for (const job of jobs) if (job.due === now) enter(job);
    for (const event of workload.events) if (event.at === now) apply(event);
    if (workload.balance < Infinity) balance();
    for (const cpu of cpus) {
      if (cpu.ending) pick(cpu);
      cpu.strip += cpu.running?.name ?? '-';
      if (!cpu.running) continue;
      // The first CPUs get what is left of a quota, and the later ones then go without.
      for (const group of groupsAbove(cpu.running)) group.left--;
      throttleSpent(cpu.running, cpus.slice(cpu.id + 1));
    }
    for (const cpu of cpus) if (cpu.running) charge(cpu, cpu.running);
  }
  return cpus.map((cpu) => cpu.strip);
}
