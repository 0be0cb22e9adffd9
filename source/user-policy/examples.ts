import eevdfPaper from '../../examples/eevdf-paper.js';
import mlfq from '../../examples/mlfq.js';
import roundRobin from '../../examples/round-robin.js';
import { QUANTUM } from '../policies/common/common-options.ts';
import type { Policy, Terms } from '../policies/policy.ts';
import { loadedCode } from './code.ts';
import { userScheduler } from './user-scheduler.ts';

/** The files in examples/ that are policies. `stride` is not run by name, as the bundled one does the same and more. */
export const TEMPLATES: readonly string[] = ['stride', 'round-robin', 'mlfq', 'eevdf-paper'];

function example(name: string, policy: unknown, summary: string, terms: Terms, options: Policy['options']): Policy {
  return {
    name,
    summary,
    terms,
    options,
    newcomers: { fixed: `${name} has one rule. To change it, start from "schedtui template ${name}".` },
    prepare: (given) => (cpu) => userScheduler(loadedCode(name, policy), given, cpu),
  };
}

export const EXAMPLES: readonly Policy[] = [
  example(
    'round-robin',
    roundRobin,
    'Equal turns in a circle, whatever the weights.',
    { quantum: 'The length of a turn.' },
    { quantum: QUANTUM },
  ),
  example(
    'mlfq',
    mlfq,
    'A multi-level feedback queue: jobs that use much CPU sink.',
    {
      level: 'Its queue. The lowest number with a job in it runs.',
      left: 'The ms that it may still use at this level before it sinks.',
      boost: 'Every so often, all jobs go back to level 0.',
    },
    {
      quantum: { ...QUANTUM, about: "the top level's allotment, which doubles at each level", default: 2 },
      levels: { kind: 'count', about: 'the number of queues', default: 3, min: 1, max: 16 },
      boost: { ...QUANTUM, about: 'the time between moves of all jobs to the top', default: 100 },
    },
  ),
  example(
    'eevdf-paper',
    eevdfPaper,
    'EEVDF as in its paper, with lags in ms of CPU.',
    {
      lag: 'Its fair share minus its CPU time, in ms.',
      eligible: 'Not ahead of its share: its lag is 0 or more.',
      deadline: 'The virtual time by which its request is due.',
    },
    {
      slice: { ...QUANTUM, about: 'the request of a job with no slice of its own', default: 30 },
    },
  ),
];
