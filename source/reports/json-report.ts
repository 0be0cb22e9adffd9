import { measureRuns, playTrack } from '../headless/play-track.ts';
import { type Chunks, partOf, quiet, type RunConfig } from '../headless/run-config.ts';
import { resultOf } from '../headless/run-result.ts';
import { tidy } from '../text/numbers.ts';
import type { Segment } from '../timeline/segment.ts';

export const JSON_VERSION = 1;

/** Returns '' when first called, and ',' after that. */
export function separator(): () => string {
  let first = true;
  return () => {
    const comma = first ? '' : ',';
    first = false;
    return comma;
  };
}

export function tidyJson(data: object): string {
  return `${JSON.stringify(data, (_, value) => (typeof value === 'number' ? tidy(value) : value), 2)}\n`;
}

export function* jsonReport(study: RunConfig): Chunks {
  const { policies } = study;
  const measured = yield* measureRuns(partOf(study, 0, 2));
  yield `{\n  "version": ${JSON_VERSION},\n  "runs": [`;
  for (const [index, track] of measured.entries()) {
    const { jobs, groups, timeline: _, ...totals } = resultOf(track);
    const fields = Object.entries(totals).map(([key, value]) => `\n      "${key}": ${JSON.stringify(value)},`);
    const list = (key: string, entries: readonly object[]): string =>
      `\n      "${key}": [${entries.map((each) => `\n        ${JSON.stringify(each)}`).join(',')}\n      ],`;
    const lists = list('jobs', jobs) + (groups ? list('groups', groups) : '');
    yield `${index > 0 ? ',' : ''}\n    {${fields.join('')}${lists}\n      "timeline": [`;

    // The totals come first, so the timeline is played again instead of being held in memory.
    const names = jobs.map((job) => JSON.stringify(job.name));
    const comma = separator();
    const entry = ({ start, end, job }: Segment): string =>
      `${comma()}\n        {"start":${start},"end":${end},"job":${names[job]}}`;
    const again = quiet(partOf(study, policies.length + index, 2 * policies.length));
    yield* playTrack(again, policies[index], { each: ({ segments }) => segments.map(entry).join('') });
    yield '\n      ]\n    }';
  }
  yield '\n  ]\n}\n';
}
