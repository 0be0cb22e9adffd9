// The top row of the screen: the scenario's title and the policy at the left, and the clock at the right.

import { TOUR } from '../../input/bundled.ts';
import { kernelName } from '../../measure/kernel-release.ts';
import { formatPolicy, withoutOption } from '../../policies/policy.ts';
import { isQuotedTitle } from '../../scenario/commentary.ts';
import { withCommas } from '../../text/numbers.ts';
import { displayWidth, truncate } from '../../text/width.ts';
import { clockSpeed, isAtEnd, isClockRunning } from '../state/playback.ts';
import { shortName } from '../state/policy-names.ts';
import type { Session } from '../state/session.ts';
import type { FrameContext } from './frame-context.ts';
import type { Line, Span } from './scene.ts';
import { alert, label, muted, plain, strong, widthOf } from './spans.ts';

/** The clock gets at least this width, so that the heading holds still while the clock ticks. */
const CLOCK_WIDTH = 22;
const GAP = '   ';

export function clockOf({ session, citations }: FrameContext): Line {
  const time: Span = { text: withCommas(session.now), tone: citations.has('time') ? 'cited' : 'strong' };
  return [time, strong(' ms'), plain('  '), ...clockState(session)];
}

function clockState(session: Session): Line {
  const speed = clockSpeed(session);
  const speedText = speed < 1000 ? `${speed} ms/s` : `${speed / 1000} s/s`;
  if (isClockRunning(session)) return [plain(`▶ ${speedText}`)];
  if (session.experiment.fault) return [alert('stopped')];
  if (isAtEnd(session)) return [plain('ended')];
  return [plain('paused '), muted(speedText)];
}

export function titleOnScreen({ screen, notes }: Session): string {
  return (
    (screen.kind === 'measurement' ? screen.result.measurement.recording.scenario.title : notes.title) ?? 'schedtui'
  );
}

/** The scenario's title, and the longest subtitle that fits beside the title and the clock. */
export function headingOf({ session }: FrameContext, clock: Line): Line {
  const { tour, display } = session;
  const width = display.columns - GAP.length - Math.max(CLOCK_WIDTH, widthOf(clock));
  const tourBadge = tour.stop === undefined ? [] : [label(` Tour ${tour.stop + 1}/${TOUR.length} `), plain(' ')];
  const title = titleOnScreen(session);
  const titleWidthBeside = (subtitle: Line): number => width - widthOf(tourBadge) - GAP.length - widthOf(subtitle);
  const subtitles = subtitlesOf(session, width);
  const fitsBesideTitle = (subtitle: Line): boolean => displayWidth(title) <= titleWidthBeside(subtitle);
  // Once the run has been changed, what schedules it now matters more than where it came from.
  const [longest] = subtitles.filter((each) => titleWidthBeside(each) + GAP.length >= 0);
  if (isQuotedTitle(title) && longest && !fitsBesideTitle(longest)) return [...tourBadge, ...longest];
  const subtitle = subtitles.find(fitsBesideTitle) ?? subtitles[subtitles.length - 1];
  return [...tourBadge, strong(truncate(title, titleWidthBeside(subtitle))), plain(GAP), ...subtitle];
}

/** The ways to say what schedules the jobs on screen, from the longest to the shortest. */
function subtitlesOf({ screen, policies, policy, catalog }: Session, width: number): Line[] {
  if (screen.kind === 'comparison') return [[muted(`${policies.length} policies, the same jobs`)], []];
  if (screen.kind === 'measurement') {
    const { kernel } = screen.result.measurement.recording;
    return [`Linux ${kernel}`, truncate(kernelName(kernel), 12)].map((name) => [muted('measured on '), strong(name)]);
  }
  const modelled = catalog.kernelOf(policy);
  if (modelled)
    return [formatPolicy(withoutOption(policy, 'kernel')), policy.name].map((name) => [
      strong(name),
      muted(` · Linux ${modelled}`),
    ]);
  const names = [formatPolicy(policy), policy.name];
  const rule = catalog.newcomerRule(policy)?.meaning;
  return [
    ...(rule ? names.map((name) => [strong(name), muted(` · ${rule}`)]) : []),
    ...names.map((name) => [strong(name)]),
    [strong(truncate(shortName(catalog, policy), Math.floor(width / 2)))],
  ];
}
