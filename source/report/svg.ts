import { isGroup, memberOf } from '../engine/group.ts';
import type { Pieces, Study } from '../run/study.ts';
import { usageOf } from '../run/track.ts';
import { type Chart, chartRuns } from '../run/tracking.ts';
import { fixed } from '../text/numbers.ts';
import { colourOf } from '../text/palette.ts';
import { plural } from '../text/words.ts';
import { drawSlide, type Plate, type PlateRow, rowLabel } from './slide.ts';

export function* svgReport(study: Study): Pieces {
  const runs = yield* chartRuns(study, 2000, 12);
  const { title = 'CPU timeline', description } = study.scenario;
  yield drawSlide({
    title,
    description,
    sections: [{ start: 0, end: Math.max(1, ...runs.map(({ track }) => track.to)), plates: runs.map(plateOf) }],
    hasThrottling: runs.some(({ track }) => track.groups.some(({ id }) => track.measureGroup(id).throttled > 0)),
  });
}

function plateOf(chart: Chart): Plate {
  const { track, lanes, hidden } = chart;
  const facts = [
    track.caption,
    plural(track.totals().switches, 'switch', 'switches'),
    hidden > 0 && `${plural(hidden, 'job')} not drawn`,
  ];
  const rows = lanes.ids.map((id) => rowOf(chart, id));
  return { label: track.label, facts: facts.filter(Boolean).join(' · '), titles: ['cpu', 'fair'], rows };
}

function rowOf({ track, lanes }: Chart, id: number): PlateRow {
  const member = memberOf(track, id);
  const { cpu, fair } = usageOf(track, id);
  const row = {
    ...rowLabel(member),
    colour: colourOf(id).hex,
    cells: lanes.cells(id),
    figures: [String(cpu), fixed(fair)],
  };
  if (isGroup(member) || member.state === 'pending') return row;
  const { arrive, finish } = track.measure(id);
  return { ...row, joined: arrive, left: finish === null ? undefined : { at: finish, how: member.state } };
}
