// `schedtui run --format json`. The text is written by hand so that it can stream.

import type { Chunks } from '../headless/play.ts';
import { playForMetrics, playTrack, resultOf } from '../headless/play-track.ts';
import { type RunConfig, withoutLog, withProgressPart } from '../headless/run-config.ts';
import type { Segment } from '../timeline/segment.ts';
import { JSON_VERSION, separator } from './json-format.ts';

export function* jsonReport(config: RunConfig): Chunks {
  const { policies } = config;
  const tracks = yield* playForMetrics(withProgressPart(config, 0, 2));
  yield `{\n  "version": ${JSON_VERSION},\n  "runs": [`;
  for (const [index, track] of tracks.entries()) {
    const { jobs, groups, timeline: _, ...totals } = resultOf(track);
    const fields = Object.entries(totals).map(([key, value]) => `\n      "${key}": ${JSON.stringify(value)},`);
    const list = (key: string, entries: readonly object[]): string =>
      `\n      "${key}": [${entries.map((each) => `\n        ${JSON.stringify(each)}`).join(',')}\n      ],`;
    const lists = list('jobs', jobs) + (groups ? list('groups', groups) : '');
    yield `${index > 0 ? ',' : ''}\n    {${fields.join('')}${lists}\n      "timeline": [`;

    // The totals are printed before the timeline, which may be too long to hold. So the run is played a second time.
    const names = jobs.map((job) => JSON.stringify(job.name));
    const comma = separator();
    const entry = ({ start, end, job, cpu }: Segment): string =>
      `${comma()}\n        {"start":${start},"end":${end},"job":${names[job]},"cpu":${cpu}}`;
    const again = withoutLog(withProgressPart(config, policies.length + index, 2 * policies.length));
    yield* playTrack(again, policies[index], { onPart: ({ segments }) => segments.map(entry).join('') });
    yield '\n      ]\n    }';
  }
  yield '\n  ]\n}\n';
}
