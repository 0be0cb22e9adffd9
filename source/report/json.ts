import { measure, worstUnfairness } from '../engine/measures.ts';
import { startRun } from '../policies/index.ts';
import type { Pieces, Study } from '../run/study.ts';
import { partOf, play, playSegments } from '../run/study.ts';
import { formatPolicy } from '../scenario/spec.ts';

export const JSON_VERSION = 1;

/** Drops the noise in a float's last digits, which would make 44 read 43.99999999999999. */
export function tidy(value: number): number {
  return Number(value.toFixed(9));
}

/** Returns '' when first called, and ',' after that. */
export function separator(): () => string {
  let first = true;
  return () => {
    const comma = first ? '' : ',';
    first = false;
    return comma;
  };
}

export function* jsonReport(study: Study): Pieces {
  const { policies } = study.scenario;
  yield `{\n  "version": ${JSON_VERSION},\n  "runs": [`;
  for (const [index, spec] of policies.entries()) {
    const run = startRun(study.workload, spec);
    yield* play(run, partOf(study, 2 * index, 2 * policies.length));
    const { switches, idle } = run.ledger;
    const totals = {
      policy: formatPolicy(spec),
      duration: run.now,
      switches,
      idle,
      worstUnfairness: tidy(worstUnfairness(run)),
    };
    const fields = Object.entries(totals).map(([key, value]) => `\n      "${key}": ${JSON.stringify(value)},`);
    const jobs = run.jobs.map((job) => {
      const measures = measure(run, job);
      return `\n        ${JSON.stringify({ ...measures, fair: tidy(measures.fair) })}`;
    });
    yield `${index > 0 ? ',' : ''}\n    {${fields.join('')}\n      "jobs": [${jobs.join(',')}\n      ],\n      "timeline": [`;

    // The totals come first, so the timeline is played again instead of being held in memory.
    const names = run.jobs.map((job) => JSON.stringify(job.name));
    const comma = separator();
    yield* playSegments(
      startRun(study.workload, spec),
      partOf(study, 2 * index + 1, 2 * policies.length),
      (job, start, end) => `${comma()}\n        {"start":${start},"end":${end},"job":${names[job.id]}}`,
    );
    yield '\n      ]\n    }';
  }
  yield '\n  ]\n}\n';
}
