// The rules of docs/policies.md and docs/linux.md, with groups and quota, done the slow way: lists, loops and exact
// fractions. It shares no scheduling code with the product, and is the oracle for its heaps, trees and floating point.
import { entityById } from '../../../source/engine/ids.ts';
import { eevdf } from './eevdf.ts';
import { linuxCfs } from './linux-cfs.ts';
import { cfs, lottery, stride } from './textbook.ts';
import { pathOf, shareOf, treeOf } from './tree.ts';

const SCHEDULERS = { lottery, stride, cfs, 'linux-cfs': linuxCfs, eevdf };

const byName = (members, value) => Object.fromEntries(members.map((member) => [member.name, value(member)]));

/** For each ms: who ran, what share each runnable job and each group was due, and the throttling. */
export function paperRun(name, options, workload, ms) {
  // `running` stays set until the next pick, even if that job has left. `ending` says that a pick is due.
  const m = { ...treeOf(workload), seed: workload.seed, now: 0, turn: 0, running: undefined, ending: true };
  const { jobs, groups } = m;
  const scheduler = SCHEDULERS[name](m, options);

  const enter = (job) => {
    Object.assign(job, { state: 'runnable', due: undefined });
    scheduler.enter(job);
  };
  const leave = (job, state, due) => {
    const was = job.state;
    Object.assign(job, { state, due });
    if (job === m.running) m.ending = true;
    if (was === 'runnable') scheduler.leave(job);
    else if (state === 'done') scheduler.forget?.(job);
  };
  const finishSleepOrGoOn = (job) => {
    if (job.cpu === job.work) return leave(job, 'done');
    if (job.burst === job.run[job.bursts % job.run.length]) {
      const sleep = job.sleep[job.bursts % job.sleep.length];
      Object.assign(job, { burst: 0, bursts: job.bursts + 1 });
      if (sleep) return leave(job, 'asleep', m.now + sleep);
      m.ending = true;
    }
    scheduler.checkTurn();
  };
  const apply = ({ id, action, weight, quota, period }) => {
    const member = entityById(m, id);
    if (member.state === 'done') return;
    if (action === 'kill') leave(member, 'done');
    if (action === 'sleep') leave(member, 'asleep');
    if (action === 'wake' && member.state === 'asleep') enter(member);
    if (action === 'reweigh') scheduler.reweigh(member, weight);
    if (action === 'limit') scheduler.limit(Object.assign(member, { quota, period }));
  };
  const charge = (path) => {
    m.turn++;
    if (m.running) m.running.burst++;
    for (const member of path) member.cpu++;
    scheduler.charge(path);
  };

  const ticks = [];
  for (; m.now < ms; m.now++) {
    for (const group of groups) if (m.now % group.period === 0) scheduler.refill(group);
    if (m.running) finishSleepOrGoOn(m.running);
    scheduler.beforeArrivals?.();
    for (const job of jobs) if (job.due === m.now) enter(job);
    scheduler.afterArrivals?.();
    for (const event of workload.events) if (event.at === m.now) apply(event);
    if (m.ending) {
      const running = scheduler.pick();
      Object.assign(m, { running, turn: 0, ending: !running });
    }
    const runnable = jobs.filter((job) => job.state === 'runnable');
    ticks.push({
      job: m.running?.name ?? '-',
      shares: byName(runnable, shareOf),
      groupShares: byName(groups, shareOf),
      throttled: groups.filter((group) => group.throttled).map((group) => group.name),
      throttles: byName(groups, (group) => group.throttles),
    });
    charge(m.running ? pathOf(m.running) : []);
  }
  return ticks;
}
