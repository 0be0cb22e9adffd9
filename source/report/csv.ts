import type { Pieces, Study } from '../run/study.ts';
import { measureRuns } from '../run/tracking.ts';
import { tableWriter } from '../text/table.ts';

const FIELDS = [
  'weight',
  'arrive',
  'finish',
  'cpu',
  'fair',
  'response',
  'turnaround',
  'longestRun',
  'longestWait',
  'killed',
] as const;

const TOTALS = ['duration', 'switches', 'idle', 'worstUnfairness'] as const;

/** Later additions come last, so that no column moves. */
const MEANS = ['meanResponse', 'meanWait', 'meanTurnaround'] as const;

export function* csvReport(study: Study): Pieces {
  const tracks = yield* measureRuns(study);
  const write = tableWriter('csv');
  yield write(['policy', 'name', ...FIELDS, ...TOTALS, 'wait', ...MEANS]);
  for (const track of tracks) {
    const totals = track.totals();
    const rows = track.jobs.map(({ id, name }) => {
      const measures = track.measure(id);
      return write([
        track.label,
        name,
        ...FIELDS.map((field) => measures[field]),
        ...TOTALS.map((field) => totals[field]),
        measures.wait,
        ...MEANS.map((field) => totals[field]),
      ]);
    });
    yield rows.join('');
  }
}
