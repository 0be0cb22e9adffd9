// The rules of docs/policies.md and docs/linux.md done the slow way: lists, loops over every job, and exact fractions.
// It shares no scheduling code with the product, and is the oracle for its heaps, trees and floating point.
import { PythonRandom } from '../../source/engine/random.ts';
import { exact, max, min } from './fraction.ts';

const delta = (ms, job) => exact(ms).times(1024).over(job.w);
const totalWeight = (jobs) => jobs.reduce((sum, job) => sum + job.w, 0);
const lowest = (jobs, key = 'v') =>
  jobs.reduce((best, job) => (!best || job[key].compare(best[key]) < 0 ? job : best), undefined);

const isTimerTick = (now, hz) =>
  [Math.floor, Math.ceil].some((whole) => Math.round((whole((now * hz) / 1000) * 1000) / hz) === now);

function lottery(m, { quantum, draws, compensate }) {
  const random = new PythonRandom(m.seed);
  const given = [...draws];
  const tickets = (job) =>
    compensate && job.used
      ? exact(job.w * quantum)
          .over(job.used)
          .plus(0.5)
          .floor()
      : job.w;
  return {
    over: () => m.turn >= quantum,
    charge(job) {
      job.used = m.turn;
    },
    pick() {
      if (m.runnable().length === 0) return undefined;
      const total = m.runnable().reduce((sum, job) => sum + tickets(job), 0);
      let ticket = given.length > 0 ? given.shift() % total : Math.floor(random.next() * total);
      return m.runnable().find((job) => {
        ticket -= tickets(job);
        return ticket < 0;
      });
    },
  };
}

/** `key` is the one by which a job gives its counter. */
function textbook(m, { join, tie }, key) {
  let lastFloor = exact(0);
  const others = (job) => m.runnable().filter((other) => other !== job && (m.now > 0 || other[key] === undefined));
  const floor = (except) => lowest(others(except))?.v ?? (m.now > 0 ? lastFloor : 0);
  const preferred = {
    first: (jobs) => jobs,
    last: (jobs) => jobs.toReversed(),
    'least-cpu': (jobs) => jobs.toSorted((a, b) => a.cpu - b.cpu),
    'longest-wait': (jobs) => jobs.toSorted((a, b) => b.waited - a.waited),
  }[tie];
  return {
    join(job) {
      if (!job.v && job[key] !== undefined) job.v = exact(job[key]);
      else job.v = join === 'min' ? max(job.v ?? 0, floor(job)) : (job.v ?? exact(0));
    },
    leave(job) {
      lastFloor = job.v;
    },
    pick: () => lowest(preferred(m.runnable())),
  };
}

function stride(m, options) {
  const { quantum, join, constant } = options;
  let G = exact(0);
  const base = {
    ...textbook(m, options, 'pass'),
    over: () => m.turn >= quantum,
    charge(job) {
      job.v = job.v.plus(exact(constant).over(job.w * quantum));
      G = G.plus(exact(constant).over(m.W() * quantum));
    },
  };
  if (join !== 'global') return base;
  return {
    ...base,
    join(job) {
      job.v = !job.v && job.pass !== undefined ? exact(job.pass) : G.plus(job.remain ?? exact(constant).over(job.w));
    },
    leave(job) {
      job.remain = job.v.minus(G);
    },
    reweigh(job, old) {
      if (job.state === 'asleep') job.remain = job.remain.times(old).over(job.w);
      else job.v = G.plus(job.v.minus(G).times(old).over(job.w));
    },
  };
}

function cfs(m, options) {
  const { latency, granularity } = options;
  const base = textbook(m, options, 'vruntime');
  let slice;
  return {
    ...base,
    over: () => m.turn >= slice,
    charge(job) {
      job.v = job.v.plus(delta(1, job));
    },
    pick() {
      const job = base.pick();
      if (job) slice = Math.max(1, max(exact(latency).times(job.w).over(m.W()), granularity).plus(0.5).floor());
      return job;
    },
  };
}

function linuxCfs(m, { latency, granularity, wakeup, hz }) {
  let minV = exact(0);
  let waiting = [];
  let next;
  let last;
  let ran = 0;
  const slice = (job) =>
    max(max(latency, exact(granularity).times(m.runnable().length)).times(job.w).over(m.W()), granularity);
  const raise = () => {
    minV = max(minV, lowest(m.runnable())?.v ?? minV);
  };
  const take = (job) => {
    waiting = waiting.filter((other) => other !== job);
    if (next === job) next = undefined;
    if (last === job) last = undefined;
    return job;
  };
  return {
    charge(job) {
      job.v = job.v.plus(delta(1, job));
      ran++;
      raise();
    },
    over(job) {
      if (!isTimerTick(m.now, hz) || waiting.length === 0) return false;
      return (
        slice(job).compare(ran) < 0 || (ran >= granularity && job.v.minus(lowest(waiting).v).compare(slice(job)) > 0)
      );
    },
    join(job) {
      job.v = job.v ? max(job.v, minV.minus(latency / 2)) : minV.plus(delta(slice(job), job));
      waiting.push(job);
      if (!m.running || m.ending || m.running.v.minus(job.v).compare(delta(wakeup, job)) <= 0) return;
      m.ending = true;
      next = job;
      if (m.runnable().length >= latency / granularity) last = m.running;
    },
    leave(job) {
      take(job);
      raise();
    },
    reweigh(job, old) {
      if (job.state === 'runnable' && job.w !== old) [m.ending, ran] = [true, 0];
    },
    pick() {
      if (m.running) waiting.push(m.running);
      const z = lowest(waiting);
      const chosen = z && take([next, last].find((job) => job && job.v.minus(z.v).compare(delta(wakeup, z)) <= 0) ?? z);
      if (chosen !== m.running) ran = 0;
      return chosen;
    },
  };
}

function eevdf(m, { slice, hz }) {
  let waiting = [];
  let current;
  let isProtected = false;
  let lastV = exact(0);
  const r = (job) => job.slice ?? slice;
  const queue = () => (current ? [...waiting, current] : waiting);
  const V = () =>
    queue().length
      ? queue()
          .reduce((sum, job) => sum.plus(job.v.times(job.w)), exact(0))
          .over(totalWeight(queue()))
      : lastV;
  const eligible = (job) => job.v.compare(V()) <= 0;
  const clampedLag = (job, w = job.w) => {
    const limit = delta(max(2 * r(job), exact(1000).over(hz)), { w });
    return max(limit.times(-1), min(limit, V().minus(job.v)));
  };
  const drop = (job) => {
    waiting = waiting.filter((other) => other !== job);
  };
  const leave = (job) => {
    lastV = V();
    job.lag = clampedLag(job);
    job.delayed = false;
    drop(job);
  };
  const place = (job, lag, distance) => {
    const W = totalWeight(queue());
    job.v = W ? V().minus(lag.times(W + job.w).over(W)) : V();
    job.d = job.v.plus(distance);
    waiting.push(job);
  };
  const update = (job) => {
    const renews = job.v.compare(job.d) >= 0;
    if (renews) [job.d, isProtected] = [job.v.plus(delta(r(job), job)), false];
    return queue().length > 1 && (renews || (!isProtected && !eligible(job)));
  };
  const choose = () => (current && isProtected && eligible(current) ? current : lowest(queue().filter(eligible), 'd'));
  return {
    charge(job) {
      job.v = job.v.plus(delta(1, job));
    },
    over: (job) => isTimerTick(m.now, hz) && update(job),
    join(job) {
      if (current && update(current)) m.ending = true;
      if (!job.delayed) place(job, job.lag ?? exact(0), delta(job.lag ? r(job) : r(job) / 2, job));
      else if (V().compare(job.v) > 0) {
        leave(job);
        place(job, exact(0), delta(r(job), job));
      }
      job.delayed = false;
      if (!current || m.ending) return;
      if (r(job) < r(current) && eligible(job) && (job.d.compare(current.d) < 0 || !eligible(current)))
        isProtected = false;
      if (choose() === job) m.ending = true;
    },
    leave(job) {
      if (job === current) {
        update(job);
        waiting.push(job);
        current = undefined;
      }
      if (job.state === 'asleep' && !eligible(job)) job.delayed = true;
      else leave(job);
    },
    forget: (job) => job.delayed && leave(job),
    reweigh(job, old) {
      const weight = job.w;
      if (weight === old) return;
      if (!queue().includes(job)) {
        job.lag = job.lag.times(old).over(weight);
        return;
      }
      job.w = old;
      const [wasRunning, lag] = [job === current, clampedLag(job)];
      lastV = V();
      if (wasRunning) current = undefined;
      drop(job);
      job.w = weight;
      place(job, lag.times(old).over(weight), job.d.minus(job.v));
      if (wasRunning) {
        drop(job);
        [current, isProtected] = [job, true];
      }
      m.ending = true;
    },
    pick() {
      for (let job = choose(); job?.delayed; job = choose()) {
        leave(job);
        job.lag = min(job.lag, 0);
      }
      const job = choose();
      if (job && job !== current) {
        drop(job);
        if (current) waiting.push(current);
        [current, isProtected] = [job, true];
      }
      return job;
    },
  };
}

const POLICIES = { lottery, stride, cfs, 'linux-cfs': linuxCfs, eevdf };

/** For each ms: who ran, and the weights of the jobs that were runnable. */
export function paperRun(name, options, workload, ms) {
  const jobs = workload.jobs.map((plan) => ({
    ...plan,
    w: plan.weight,
    state: 'pending',
    due: plan.arrive,
    cpu: 0,
    waited: 0,
    bursts: 0,
    burst: 0,
  }));
  const runnable = () => jobs.filter((job) => job.state === 'runnable');
  const m = {
    now: 0,
    turn: 0,
    seed: workload.seed,
    running: undefined,
    ending: false,
    runnable,
    W: () => totalWeight(runnable()),
  };
  const policy = POLICIES[name](m, options);
  const join = (job) => {
    Object.assign(job, { state: 'runnable', due: undefined });
    policy.join?.(job);
  };
  const leave = (job, state, due) => {
    const was = job.state;
    Object.assign(job, { state, due });
    if (m.running === job) m.running = undefined;
    if (was === 'runnable') policy.leave?.(job);
    else if (state === 'done') policy.forget?.(job);
  };
  const apply = ({ job: id, action, weight }) => {
    const job = jobs[id];
    const old = job.w;
    if (job.state === 'done') return;
    if (action === 'kill' || action === 'sleep') leave(job, action === 'kill' ? 'done' : 'asleep');
    if (action === 'wake' && job.state === 'asleep') join(job);
    if (action !== 'reweigh') return;
    job.w = weight;
    policy.reweigh?.(job, old);
  };

  const ticks = [];
  for (; m.now < ms; m.now++) {
    const ran = m.running;
    if (ran && ran.cpu === ran.work) leave(ran, 'done');
    else if (ran) {
      const ends = ran.burst === ran.run[ran.bursts % ran.run.length];
      const sleep = ends && ran.sleep[ran.bursts % ran.sleep.length];
      if (ends) Object.assign(ran, { burst: 0, bursts: ran.bursts + 1 });
      if (sleep) leave(ran, 'asleep', m.now + sleep);
      else m.ending = policy.over(ran) || ends;
    }
    for (const job of jobs) if (job.due === m.now) join(job);
    for (const event of workload.events) if (event.at === m.now) apply(event);
    if (!m.running || m.ending) Object.assign(m, { running: policy.pick(), turn: 0, ending: false });
    ticks.push({
      job: m.running?.name ?? '-',
      weights: Object.fromEntries(runnable().map((job) => [job.name, job.w])),
    });
    for (const job of jobs) job.waited = job.state === 'runnable' && job !== m.running ? job.waited + 1 : 0;
    if (!m.running) continue;
    m.running.cpu++;
    m.running.burst++;
    m.turn++;
    policy.charge?.(m.running);
  }
  return ticks;
}
