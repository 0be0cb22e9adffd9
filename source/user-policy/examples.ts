// The policies in the project's examples/ folder. They are written as a user's policy is and run through the same
// guard, but they are built into the program, so they can be run by name.

import eevdfPaper from '../../examples/eevdf-paper.js';
import mlfq from '../../examples/mlfq.js';
import roundRobin from '../../examples/round-robin.js';
import { QUANTUM } from '../policies/common/declarations.ts';
import type { Policy } from '../policies/policy.ts';
import { codeOfFunction } from './policy-code.ts';
import { createUserScheduler } from './user-scheduler.ts';

/**
 * The examples that `schedtui template` can print. The example `stride` is only a template, because that name runs the
 * bundled stride, which does the same and more.
 */
export const TEMPLATE_NAMES: readonly string[] = ['stride', 'round-robin', 'mlfq', 'eevdf-paper'];

function example(policyFunction: unknown, about: Pick<Policy, 'name' | 'summary' | 'terms' | 'options'>): Policy {
  const { name } = about;
  return {
    ...about,
    newcomers: { fixed: `${name} has one rule. To change it, start from "schedtui template ${name}".` },
    prepare: (options) => (runQueue) => createUserScheduler(codeOfFunction(name, policyFunction), options, runQueue),
  };
}

export const EXAMPLE_POLICIES: readonly Policy[] = [
  example(roundRobin, {
    name: 'round-robin',
    summary: 'Equal turns in a circle, whatever the weights.',
    terms: { quantum: 'The length of a turn.' },
    options: { quantum: QUANTUM },
  }),
  example(mlfq, {
    name: 'mlfq',
    summary: 'A multi-level feedback queue: jobs that use much CPU sink.',
    terms: {
      level: 'Its queue. The lowest number with a job in it runs.',
      left: 'The ms that it may still use at this level before it sinks.',
      boost: 'Every so often, all jobs go back to level 0.',
    },
    options: {
      quantum: { ...QUANTUM, about: "the top level's allotment, which doubles at each level", default: 2 },
      levels: { kind: 'count', about: 'the number of queues', default: 3, min: 1, max: 16 },
      boost: { ...QUANTUM, about: 'the time between moves of all jobs to the top', default: 100 },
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
