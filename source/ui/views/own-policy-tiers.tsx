import type { LogLine } from '../../engine/simulation.ts';
import { isHidden } from '../dialogs/guess.ts';
import { Log } from '../panels/log.tsx';
import { faultPrompt } from '../panels/prompts.ts';
import type { Session } from '../session.ts';
import { promptTier, type Tier } from './stack.tsx';

/** What a user's policy has printed, and what has gone wrong with it. */
export function ownPolicyTiers(session: Session, width: number): Tier[] {
  const logged = printed(session);
  const fault = faultPrompt(session, width);
  const log: Tier = {
    key: 'log',
    least: 1,
    wants: [0, Math.min(2, logged.length), logged.length],
    spare: 4,
    draw: (slot) => <Log logged={logged} slot={slot} />,
  };
  return [...(logged.length > 0 ? [log] : []), ...(fault ? [{ ...promptTier('fault', fault), spare: 1 }] : [])];
}

function printed(session: Session): readonly LogLine[] {
  const { rejection, runs } = session.experiment;
  const logged = [rejection, session.run, ...runs].find((each) => each?.logged.length)?.logged ?? [];
  // What this instant's pick printed would give a guess away.
  return isHidden(session) ? logged.filter(({ at }) => at < session.now) : logged;
}
