// The policies in the project's examples/ folder. They are written as a user's policy is and run through the same
// guard, but they are built into the program, so they can be run by name.

import eevdfPaper from '../../examples/eevdf-paper.js';
import fcfs from '../../examples/fcfs.js';
import mlfq from '../../examples/mlfq.js';
import priority from '../../examples/priority.js';
import roundRobin from '../../examples/round-robin.js';
import sjf from '../../examples/sjf.js';
import srtf from '../../examples/srtf.js';
import { QUANTUM } from '../policies/common/declarations.ts';
import type { ChoiceOption, OptionChoice, Policy } from '../policies/policy.ts';
import { codeOfFunction } from './policy-code.ts';
import { createUserScheduler } from './user-scheduler.ts';

function example(policyFunction: unknown, about: Omit<Policy, 'newcomers' | 'prepare'>): Policy {
  const { name } = about;
  return {
    ...about,
    newcomers: { fixed: `${name} has one rule. To change it, start from "schedtui template ${name}".` },
    prepare: (options) => (runQueue) => createUserScheduler(codeOfFunction(name, policyFunction), options, runQueue),
  };
}

/** The first of the values is the default. */
function choice(about: string, ...values: OptionChoice['value'][]): ChoiceOption {
  return { kind: 'choice', about, default: values[0], choices: values.map((value) => ({ value })) };
}

const EARLIER_WINS = 'A tie goes to the earlier arrival, then to the first listed, and never preempts.';
const PLACE = 'Its place in the queue. The job in place 1 runs.';
const REMAINING = 'The ms of CPU that it needs to finish.';

export const EXAMPLE_POLICIES: readonly Policy[] = [
  example(fcfs, {
    name: 'fcfs',
    summary: 'First come, first served, with no preemption.',
    goesBy: 'neither',
    terms: { place: PLACE },
    options: {},
  }),
  example(sjf, {
    name: 'sjf',
    summary: 'Shortest job first, with no preemption.',
    goesBy: 'neither',
    furtherRules: [EARLIER_WINS],
    terms: { remaining: REMAINING },
    options: {},
  }),
  example(srtf, {
    name: 'srtf',
    summary: 'Shortest remaining time first, with preemption.',
    goesBy: 'neither',
    furtherRules: [EARLIER_WINS],
    terms: { remaining: REMAINING },
    options: {},
  }),
  example(priority, {
    name: 'priority',
    summary: 'The job with the best priority runs.',
    goesBy: 'priority',
    furtherRules: [EARLIER_WINS, 'A job keeps any steps from aging while it runs, and loses them with the CPU.'],
    terms: {
      priority: 'A rank, not a share: only the best runs.',
      aging: "Waiting improves a job's priority, so that it cannot starve.",
    },
    options: {
      first: choice('which priority is the best', 'lowest', 'highest'),
      preempt: choice('whether a better priority ends the running turn', false, true),
      aging: { ...QUANTUM, about: 'the wait that gains one step, or 0 for none', default: 0, min: 0 },
    },
  }),
  example(roundRobin, {
    name: 'round-robin',
    summary: 'Equal turns in a circle, whatever the weights.',
    goesBy: 'neither',
    terms: { quantum: 'The length of a turn.', place: PLACE },
    options: {
      quantum: QUANTUM,
      tie: choice('who queues first if a job arrives as a turn ends', 'arrival', 'preempted'),
    },
  }),
  example(mlfq, {
    name: 'mlfq',
    summary: 'A multi-level feedback queue: jobs that use much CPU sink.',
    goesBy: 'neither',
    furtherRules: [
      'Jobs start at level 0. Within a level, the job that has been there longest runs.',
      '"left" is the ms that a job may still use at its level before it sinks.',
      'A job that becomes ready at a higher level preempts.',
      'A boost waits for the next pick.',
    ],
    terms: {
      level: 'Its queue. The lowest number with a job in it runs.',
      left: 'The ms that it may still use at this level before it sinks.',
      boost: 'At the first pick after this time, all jobs go back to level 0.',
    },
    options: {
      quantum: { ...QUANTUM, about: "the top level's allotment", default: 2 },
      levels: { kind: 'count', about: 'the number of queues', default: 3, min: 1, max: 16 },
      boost: { ...QUANTUM, about: 'the time between moves to the top, or 0 for none', default: 100, min: 0 },
      growth: { kind: 'count', about: "a level's allotment over that of the one above", default: 2, min: 1, max: 10 },
    },
  }),
  example(eevdfPaper, {
    name: 'eevdf-paper',
    summary: 'EEVDF as in its paper, with lags in ms of CPU.',
    terms: {
      lag: 'Its fair share minus its CPU time, in ms.',
      eligible: 'Not ahead of its share: its lag is 0 or more.',
      deadline: 'The virtual time by which its request is due.',
    },
    options: {
      slice: { ...QUANTUM, about: 'the request of a job with no slice of its own', default: 30 },
    },
  }),
];

/**
 * The examples that `schedtui template` can print. The example `stride` is only a template, because that name runs the
 * bundled stride, which does the same and more.
 */
export const TEMPLATE_NAMES: readonly string[] = ['stride', ...EXAMPLE_POLICIES.map(({ name }) => name)];
