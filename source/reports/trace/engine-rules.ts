// The rules that a worksheet states beside the policy's, because the engine applies them under every policy. They put
// engine/balance.ts and engine/requests.ts into words, and only those that the run can need are given.

import type { Simulation } from '../../engine/simulation.ts';
import type { Workload } from '../../engine/workload.ts';
import { topicsOf } from '../topics.ts';

export function requestRules({ jobs }: Workload): string[] {
  if (!jobs.some(({ requests }) => requests)) return [];
  return [
    'A job with "every" gets a request for "run" ms of CPU as it arrives, and each "every" ms after. It sleeps while ' +
      'it has no request, and a request that comes while it is busy waits its turn.',
    ...(jobs.some(({ requests }) => requests?.jitter) ? ['Jitter delays requests, to the times listed below.'] : []),
  ];
}

export function cpuRules(run: Simulation): string[] {
  const { cpus, jobs, events, balance } = run.workload;
  if (cpus === 1) return [];
  const { hasBursts, hasLimits } = topicsOf(run.workload);
  const hasSleepers = hasBursts || events.some(({ action }) => action === 'wake');
  const hasGroups = run.groups.length > 0;
  const { scheduler } = run.firstQueue;
  return [
    `There are ${cpus} CPUs, numbered from 0, which act in that order. Each has its own queue and its own copy of ` +
      "the policy. A row is one CPU's decision: leave out the jobs that are on another.",
    'A CPU is idle if none of its jobs can run. Its load is the total weight that is runnable on it.',
    jobs.some(({ affinity }) => affinity) && 'A job with an affinity may use only those CPUs.',
    'A job arrives on the first idle CPU, or else on the one with the least load.',
    hasSleepers &&
      `A job wakes on its last CPU if that is idle${scheduler.peek ? ' or the job is delayed there' : ''}, or ` +
        'else on the first idle CPU, or else on its last.',
    ...(balance < Infinity ? takingRules(balance) : ['No CPU ever takes a job from another.']),
    'Between equal loads, the CPU whose jobs changed longest ago comes first, and then the lower number.',
    (balance < Infinity || hasSleepers) &&
      (scheduler.carry
        ? 'A job that moves keeps how far it was ahead of or behind its old queue, as in Linux.'
        : 'A job that moves enters its new CPU as a newcomer the first time, and as a waking job after that.'),
    hasGroups &&
      "A group's weight is split among the CPUs in proportion to the weight that is runnable inside it on each. " +
        "In a CPU's load, that part is shared by the group's jobs there, by weight.",
    hasLimits &&
      "All the CPUs draw on a group's one quota. A job is not taken while it is throttled, nor by a CPU on which its " +
        'group is.',
  ].filter((rule) => rule !== false);
}

function takingRules(balance: number): string[] {
  return [
    'Before the picks, each idle CPU takes a job that is waiting on another.',
    `Then, every ${balance} ms, one job may move, running or not. The CPUs try from the least loaded up, and may ` +
      "take a job whose part of its CPU's load is no more than the gap between the two loads.",
    'A CPU takes from the most loaded CPU that has two or more jobs that can run and one that may move. Of those it ' +
      'takes the job that has been there longest, or of several the one listed first.',
  ];
}
