import { isGroup } from '../engine/entity.ts';
import { type EntityId, entityById } from '../engine/ids.ts';
import { chartRuns, type RunChart } from '../headless/play-track.ts';
import type { Chunks, RunConfig } from '../headless/run-config.ts';
import { fixed } from '../text/numbers.ts';
import { plural } from '../text/words.ts';
import { colourOf } from '../timeline/colours.ts';
import { usageOf } from '../timeline/track.ts';
import { drawSlide, type Plate, type PlateRow, rowLabel } from './slide.ts';

export function* svgReport(study: RunConfig): Chunks {
  const runs = yield* chartRuns(study, 2000, 12);
  const { title = 'CPU timeline', description } = study.scenario;
  yield drawSlide({
    title,
    description,
    sections: [{ start: 0, end: Math.max(1, ...runs.map(({ track }) => track.to)), plates: runs.map(plateOf) }],
    hasThrottling: runs.some(({ track }) => track.groups.some(({ id }) => track.groupMetrics(id).throttled > 0)),
  });
}

function plateOf(chart: RunChart): Plate {
  const { track, lanes, hidden } = chart;
  const facts = [
    track.caption,
    plural(track.totals().switches, 'switch', 'switches'),
    hidden > 0 && `${plural(hidden, 'job')} not drawn`,
  ];
  const rows = lanes.ids.map((id) => rowOf(chart, id));
  return { label: track.label, facts: facts.filter(Boolean).join(' · '), titles: ['cpu', 'fair'], rows };
}

function rowOf({ track, lanes }: RunChart, id: EntityId): PlateRow {
  const member = entityById(track, id);
  const { cpu, fair } = usageOf(track, id);
  const row = {
    ...rowLabel(member),
    colour: colourOf(id).hex,
    cells: lanes.cells(id),
    figures: [String(cpu), fixed(fair)],
  };
  if (isGroup(member) || member.state === 'pending') return row;
  const { arrive, finish } = track.jobMetrics(member.id);
  return { ...row, joined: arrive, left: finish === null ? undefined : { at: finish, how: member.state } };
}
