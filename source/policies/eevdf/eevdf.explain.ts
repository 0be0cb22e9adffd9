import { compare } from '../../engine/compare.ts';
import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { SLICES } from '../../engine/workload.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { apart, short } from '../../text/numbers.ts';
import { names } from '../../text/words.ts';
import { ARRIVAL, isNewJob } from '../common/arrival.ts';
import { HZ, timeOption } from '../common/common-options.ts';
import { toVruntime } from '../common/counter.ts';
import { cutIn, entered, losesTo, QUEUED_FIRST, timerIsLate, uncontested, wonAgainst } from '../common/phrases.ts';
import { NICE_AND_VRUNTIME, TIMER } from '../common/terms.ts';
import { NICE, VIRTUAL_MS, WEIGHT } from '../common/weight-columns.ts';
import type { Explanation } from '../explanation.ts';
import { explained, type Policy } from '../policy.ts';
import { type EevdfOptions, type EevdfState, eevdf } from './eevdf.ts';
import type { EevdfEntity } from './eevdf-queue.ts';

export const EEVDF: Policy<EevdfOptions> = {
  name: 'eevdf',
  summary: 'Linux 6.12: of the jobs not ahead of their share, the earliest deadline runs.',
  terms: {
    ...NICE_AND_VRUNTIME,
    V: 'The mean vruntime of the queue, by weight, drawn ┃.',
    lag: 'V minus vruntime: + is behind its share, - is ahead.',
    eligible: 'Not ahead of V, so it may be picked. The others are drawn ░.',
    slice: 'The CPU time that it asks for at once. It buys no more share.',
    deadline: 'The vruntime at which that slice is used up, drawn ◆.',
    protected: 'Once picked, a job may finish its slice.',
    delayed: 'Asleep, but kept in the queue until V has caught up with it.',
    ...TIMER,
  },
  options: {
    slice: { ...timeOption('the request of a job with no slice of its own', 2.8, 'base_slice'), ...SLICES },
    hz: HZ,
    arrival: ARRIVAL,
  },
  newcomers: { fixed: 'EEVDF has one rule: new jobs start at V, and sleepers keep their lag.' },
  pace: ({ slice, hz }) => 2 * Math.max(slice, 1000 / hz, 2),
  prepare: explained(eevdf, explain),
};

function explain(state: EevdfState, { hz, arrival }: EevdfOptions): Explanation {
  const { queue } = state;
  const timerTick = 1000 / hz;
  const entityOf = (job: Entity): EevdfEntity => queue.entities[job.index];
  const ranking = { counter: 'deadline', value: (job: Entity) => entityOf(job).deadline, tieBreak: QUEUED_FIRST };
  const deadlineOf = (job: Entity): number | undefined => standing(job) && entityOf(job).deadline;

  /** V - v for a job in the queue; for one that has left, the lag that it saved. */
  function lag(job: Entity): number {
    const { value, savedLag } = entityOf(job);
    return job.isQueued ? queue.V - value : savedLag;
  }

  /** Where a job stands in the queue, if it is in it. */
  function standing(job: Entity): 'yes' | 'no' | 'delayed' | undefined {
    if (!job.isQueued) return undefined;
    if (job.isDelayed) return 'delayed';
    return queue.isEligible(entityOf(job)) ? 'yes' : 'no';
  }

  function whyKept(job: Entity, cpu: RunQueue): string {
    const { value, deadline } = entityOf(job);
    const keeps = `${job.name} keeps the CPU: its vruntime`;
    if (compare(value, deadline) >= 0)
      return `${keeps} ${short(value)} has reached its deadline ${short(deadline)}, but ${timerIsLate(cpu, hz)}.`;
    if (!state.isProtected && standing(job) === 'no')
      return `${keeps} ${apart(value, queue.V).join(' is ahead of V ')}, but ${timerIsLate(cpu, hz)}.`;
    const best = state.isProtected ? queue.earliest() : undefined;
    const isOvertaken = best && isRunnable(best.job) && compare(best.deadline, deadline) < 0;
    const shield = isOvertaken
      ? ` Its slice is protected, so ${best.job.name}'s earlier deadline waits.`
      : standing(job) === 'no'
        ? ' It is past V, but may finish its slice.'
        : '';
    return `${keeps} ${apart(value, deadline).join(' has not reached its deadline ')}.${shield}`;
  }

  function whyPicked(job: Entity, cpu: RunQueue): string {
    const { value, deadline } = entityOf(job);
    const rivals = cpu.runnable
      .filter((other) => other !== job && standing(other) === 'yes')
      .map((other) => ({ job: other, value: entityOf(other).deadline, rank: entityOf(other).rank }));
    const earlier = rivals.filter((rival) => compare(rival.value, deadline) < 0).map((rival) => rival.job);
    const eligible = `vruntime ${short(value)} is not ahead of V ${short(queue.V)}`;
    if (rivals.length === 0) return `${job.name} runs: it is the only eligible job. Its ${eligible}.`;
    const won =
      earlier.length > 0
        ? `its slice is protected, so it may finish before ${names(earlier)}`
        : `of the eligible jobs, ${wonAgainst(job, rivals, ranking, 'earliest')}`;
    return `${job.name} runs: ${won}. It is eligible, as its ${eligible}.`;
  }

  function whyEnded(): string {
    const { ended } = state;
    if (!ended) return '';
    return ` ${ended.job.name}'s turn ended as it ${ended.renewed ? 'had reached its deadline' : 'was no longer eligible'}.`;
  }

  function whyWaiting(job: Entity, running: Entity, cpu: RunQueue): string {
    const { value, deadline } = entityOf(job);
    if (standing(job) === 'no')
      return `it is not eligible, as its vruntime ${apart(value, queue.V).join(' is ahead of V ')}`;
    const hasLost = compare(deadline, entityOf(running).deadline) >= 0;
    if (hasLost && cpu.turn === 0) return `it is eligible, but ${losesTo(job, running, ranking)}`;
    const best = queue.earliest();
    const rival = best && isRunnable(best.job) && best.job !== job ? `, and ${losesTo(job, best.job, ranking)}` : '';
    return `it is eligible, but ${running.name} may finish its turn${rival}`;
  }

  function whyContest(job: Entity, cpu: RunQueue): string {
    const { contest } = entityOf(job);
    if (!contest) return uncontested(cpu, job, standing(job) === 'no' ? 'since it is not eligible itself' : undefined);
    const { rival, verdict, chosen } = contest;
    const { name } = rival;
    switch (verdict) {
      case 'preempts':
        return cutIn(cpu, job, rival, 'it was eligible, with the earliest deadline');
      case 'shorter slice':
        return cutIn(cpu, job, rival, `its shorter slice lifted ${name}'s protection`);
      case 'not eligible':
        return `It was not eligible, so it could not cut in on ${name}.`;
      case 'protected':
        return `It could not cut in on ${name}, which may finish its slice.`;
      case 'later deadline':
        return `It could not cut in on ${name}: ${chosen?.name}'s deadline came first.`;
    }
  }

  return {
    rule: 'the earliest eligible deadline runs',
    columns: [
      NICE,
      WEIGHT,
      {
        title: 'slice',
        value: (job) => entityOf(job).request,
        unit: 'ms',
        reach: 'screen',
        shrinkPriority: IMPORTANCE.minor,
      },
      {
        title: 'vruntime',
        value: (job) => entityOf(job).value,
        places: 2,
        unit: VIRTUAL_MS,
        bars: {
          kind: 'counter',
          step: (job) => toVruntime(Math.max(entityOf(job).request, timerTick), job.weight),
          reference: { name: 'V', value: () => queue.V },
          deadline: { value: deadlineOf, isEligible: (job) => standing(job) === 'yes' },
        },
      },
      {
        title: 'lag',
        value: lag,
        places: 2,
        unit: VIRTUAL_MS,
        isSigned: true,
        reach: 'screen',
        shrinkPriority: IMPORTANCE.major,
      },
      { title: 'eligible', value: standing, reach: 'screen', shrinkPriority: IMPORTANCE.trivial },
      { title: 'deadline', value: deadlineOf, places: 2, unit: VIRTUAL_MS, reach: 'trace' },
    ],

    order(a, b) {
      const first = entityOf(a);
      const second = entityOf(b);
      const eligibility = Number(queue.isEligible(second)) - Number(queue.isEligible(first));
      return eligibility || compare(first.deadline, second.deadline) || first.rank - second.rank;
    },

    why(job, cpu) {
      if (!queue.tree.root) return `${job.name} runs: it is alone in the queue, so V follows its vruntime.`;
      return cpu.turn > 0 ? whyKept(job, cpu) : whyPicked(job, cpu) + whyEnded();
    },

    whyWaiting: (job, running, cpu) => `${job.name} waits: ${whyWaiting(job, running, cpu)}.`,

    whyContest,

    whyPlaced(job, _cpu, contest) {
      const { placement } = entityOf(job);
      if (!placement) return '';
      const { vruntime, deadline } = placement;
      const gap = short(Math.abs(placement.lag));
      const place = gap === '0' ? 'level with V' : `${gap} ${placement.lag > 0 ? 'behind' : 'ahead of'} V`;
      const halved = isNewJob(job, arrival) ? ', as a new job is due after only half a slice' : '';
      return `${entered(job)} with vruntime ${short(vruntime)}, ${place}.${contest && ` ${contest}`} Its deadline was set to ${short(deadline)}${halved}.`;
    },
  };
}
