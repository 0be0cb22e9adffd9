import { compare } from '../engine/compare.ts';
import type { Job } from '../engine/job.ts';
import type { Cpu, Explanation } from '../engine/scheduler.ts';
import { SLICES } from '../engine/workload.ts';
import { short, signed } from '../text/numbers.ts';
import { names } from '../text/words.ts';
import type { EevdfOptions, EevdfState } from './eevdf.ts';
import { eevdf } from './eevdf.ts';
import type { Policy } from './policy.ts';
import { explained } from './policy.ts';
import { NICE, WEIGHT } from './shared/columns.ts';
import { virtual } from './shared/counter.ts';
import type { EevdfEntity, EevdfPlacement } from './shared/eevdf-queue.ts';
import { HZ, timeOption } from './shared/options.ts';
import { entered, preempted, uncontested, wonAgainst } from './shared/phrases.ts';

export const EEVDF: Policy<EevdfOptions> = {
  name: 'eevdf',
  summary: 'Linux 6.12: of the jobs not ahead of their share, the earliest deadline runs.',
  options: {
    slice: { ...timeOption('the request of a job with no slice of its own', 2.8, 'base_slice'), ...SLICES },
    hz: HZ,
  },
  newcomers: { fixed: 'EEVDF has one rule: new jobs start at V, and sleepers keep their lag.' },
  pace: ({ slice, hz }) => 2 * Math.max(slice, 1000 / hz, 2),
  prepare: explained(eevdf, explain),
};

function explain(state: EevdfState, { hz }: EevdfOptions): Explanation {
  const { queue } = state;
  const timerTick = 1000 / hz;
  const entityOf = (job: Job): EevdfEntity => queue.entities[job.id];

  /** V - v for a job in the queue; for one that has left, the lag that it saved. */
  function lag(job: Job): number {
    const { isQueued, value, savedLag } = entityOf(job);
    return isQueued ? queue.V - value : savedLag;
  }

  /** Where a job stands in the queue, if it is in it. */
  function standing(job: Job): 'yes' | 'no' | 'delayed' | undefined {
    const entity = entityOf(job);
    if (!entity.isQueued) return undefined;
    if (entity.delayed) return 'delayed';
    return queue.isEligible(entity) ? 'yes' : 'no';
  }

  function whyKept(job: Job): string {
    const { value, deadline } = entityOf(job);
    const reached = compare(value, deadline) >= 0 ? 'has reached' : 'is short of';
    const progress = `its vruntime ${short(value)} ${reached} its deadline ${short(deadline)}`;
    const best = state.isProtected ? queue.earliest() : undefined;
    const isOvertaken = best && !best.delayed && compare(best.deadline, deadline) < 0;
    const shield = isOvertaken ? ` Its slice is protected, so ${best.job.name}'s earlier deadline waits.` : '';
    return `${job.name} keeps the CPU: ${progress}.${shield} The timer checks every ${timerTick} ms.`;
  }

  function whyPicked(job: Job, cpu: Cpu): string {
    const { value, deadline } = entityOf(job);
    const rivals = cpu.runnable
      .filter((other) => other !== job && standing(other) === 'yes')
      .map((other) => ({ job: other, value: entityOf(other).deadline, rank: entityOf(other).rank }));
    const earlier = rivals.filter((rival) => compare(rival.value, deadline) < 0).map((rival) => rival.job);
    const eligible = `it is eligible (vruntime ${short(value)} <= V ${short(queue.V)})`;
    const won =
      earlier.length > 0
        ? `it may finish its slice before ${names(earlier)}`
        : `its deadline ${short(deadline)} ${wonAgainst(deadline, rivals, 'earliest', 'It was queued first')}`;
    const { ended } = state;
    const before = ended
      ? ` ${ended.job.name} ${ended.renewed ? 'reached its deadline' : 'was no longer eligible'}.`
      : '';
    return `${job.name} runs: ${eligible}, and ${rivals.length > 0 ? won : 'no other job is'}.${before}`;
  }

  function whyVerdict(job: Job, cpu: Cpu, { rival, verdict, chosen }: EevdfPlacement): string {
    if (!rival || verdict === 'no contest')
      return uncontested(cpu, job, standing(job) === 'no' ? 'as it is not eligible' : undefined);
    const { name } = rival;
    switch (verdict) {
      case 'preempts':
        return preempted(cpu, job, rival, 'it had the earliest eligible deadline');
      case 'shorter slice':
        return preempted(cpu, job, rival, `its shorter slice lifted ${name}'s protection`);
      case 'not eligible':
        return `It did not preempt ${name}: with a negative lag it was not eligible.`;
      case 'protected':
        return `It did not preempt ${name}, which is protected until its slice ends.`;
      case 'later deadline':
        return `It did not preempt ${name}: ${chosen?.name}'s deadline came first.`;
    }
  }

  return {
    rule: 'the earliest eligible deadline runs',
    show: {
      nice: { ...NICE, isOptional: true },
      weight: { ...WEIGHT, isOptional: true },
      slice: { value: (job) => entityOf(job).request, reach: 'screen', isOptional: true },
      vruntime: {
        value: (job) => entityOf(job).value,
        places: 2,
        bars: {
          kind: 'counter',
          step: (job) => virtual(Math.max(entityOf(job).request, timerTick), job.weight),
          reference: { name: 'V', value: () => queue.V },
        },
      },
      lag: { value: lag, places: 2, isSigned: true, reach: 'screen' },
      eligible: { value: standing, reach: 'screen' },
      deadline: { value: (job) => standing(job) && entityOf(job).deadline, places: 2, reach: 'trace' },
    },

    order(a, b) {
      const first = entityOf(a);
      const second = entityOf(b);
      const eligibility = Number(queue.isEligible(second)) - Number(queue.isEligible(first));
      return eligibility || compare(first.deadline, second.deadline) || first.rank - second.rank;
    },

    why(job, cpu) {
      if (!queue.tree.root) return `${job.name} runs: it is alone in the queue, so V follows its vruntime.`;
      return cpu.turn > 0 ? whyKept(job) : whyPicked(job, cpu);
    },

    whyPlaced(job, cpu) {
      const { placement } = entityOf(job);
      if (!placement) return '';
      const { how, vruntime, deadline } = placement;
      const at = how === 'arrive' ? `vruntime V = ${short(vruntime)}` : `lag ${signed(placement.lag, 2)}`;
      const halved = how === 'arrive' ? " A new job's deadline is only half a slice away." : '';
      return `${entered(job, how)} with ${at}, deadline ${short(deadline)}. ${whyVerdict(job, cpu, placement)}${halved}`;
    },
  };
}
