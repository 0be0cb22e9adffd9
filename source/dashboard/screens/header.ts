import { TOUR } from '../../input/bundled.ts';
import { kernelName } from '../../measure/kernel-release.ts';
import { formatPolicy } from '../../policies/policy.ts';
import { withCommas } from '../../text/numbers.ts';
import { truncate } from '../../text/width.ts';
import { clockSpeed, isAtEnd, isClockRunning } from '../state/playback.ts';
import { shortName } from '../state/policy-names.ts';
import type { Session } from '../state/session.ts';
import type { FrameContext } from './frame-context.ts';
import { alert, label, muted, plain, strong, widthOf } from './lines.ts';
import type { Line } from './scene.ts';

/** The clock's room is fixed, so that the rest stays put as it ticks. */
const CLOCK_ROOM = 22;

export function clockOf({ session, citations }: FrameContext): Line {
  const { now, experiment } = session;
  const speed = clockSpeed(session);
  const pace = speed < 1000 ? `${speed} ms/s` : `${speed / 1000} s/s`;
  const state = isClockRunning(session)
    ? [plain(`▶ ${pace}`)]
    : experiment.fault
      ? [alert('stopped')]
      : isAtEnd(session)
        ? [plain('ended')]
        : [plain('paused '), muted(pace)];
  return [
    { text: withCommas(now), tone: citations.has('time') ? 'cited' : 'strong' },
    strong(' ms'),
    plain('  '),
    ...state,
  ];
}

/** The scenario's title, and as much about the policy as fits beside the clock. */
export function headingOf({ session }: FrameContext, clock: Line): Line {
  const { tour, policy, catalog, display } = session;
  const room = display.columns - 3 - Math.max(CLOCK_ROOM, widthOf(clock));
  const stop = tour.stop === undefined ? [] : [label(` Tour ${tour.stop + 1}/${TOUR.length} `), plain(' ')];
  const title = session.experiment.scenario.title ?? 'schedtui';
  const rule = catalog.newcomerRule(policy)?.meaning;
  const subjects: Line[] = headlinesOf(session) ?? [
    ...(rule ? [formatPolicy(policy), policy.name].map((name) => [strong(name), muted(` · ${rule}`)]) : []),
    [strong(formatPolicy(policy))],
    [strong(policy.name)],
    [strong(truncate(shortName(catalog, policy), room >> 1))],
  ];
  const rest = (subject: Line): number => room - widthOf(stop) - 3 - widthOf(subject);
  const subject = subjects.find((each) => widthOf([plain(title)]) <= rest(each)) ?? subjects[subjects.length - 1];
  return [...stop, strong(truncate(title, rest(subject))), plain('   '), ...subject];
}

/** What a screen that is not about one policy is about, from the longest way to say it to the shortest. */
function headlinesOf({ screen, policies }: Session): Line[] | undefined {
  if (screen.kind === 'comparison') return [[muted(`${policies.length} policies, the same jobs`)], []];
  if (screen.kind !== 'measurement') return undefined;
  const { kernel } = screen.result.measurement.recording;
  return [`Linux ${kernel}`, truncate(kernelName(kernel), 12)].map((name) => [muted('measured on '), strong(name)]);
}
