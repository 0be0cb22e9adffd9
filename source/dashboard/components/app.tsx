import { Box, useApp, useStdin } from 'ink';
import { type ReactElement, useEffect, useLayoutEffect, useSyncExternalStore } from 'react';
import { listenForKeys } from '../../terminal/decoder.ts';
import { TERMINAL_KEYS } from '../../terminal/signals.ts';
import type { Controller } from '../controller.ts';
import { DashboardScreen, NoticeScreen } from './dashboard-screen.tsx';

const POLL_INTERVAL_MS = 150;

/**
 * The root component. It draws the controller's latest scene, and feeds the controller keys and the passing of time.
 */
export function App({ controller }: { controller: Controller }): ReactElement {
  const { size, speed, maxFrameRate, hasQuit, content } = useSyncExternalStore(
    controller.subscribe,
    controller.getScene,
  );
  const { exit } = useApp();
  useKeys(controller);
  usePolicyFiles(controller);
  useClock(controller, speed, maxFrameRate);
  useEffect(() => {
    if (hasQuit) exit();
  }, [hasQuit, exit]);

  // main.tsx tells a frame from Ink's other output by its line break, so a frame must have at least two rows.
  return (
    <Box flexDirection="column" width={size.columns} height={Math.max(2, size.rows)}>
      {content.kind === 'notice' ? (
        <NoticeScreen {...content} size={size} />
      ) : (
        <DashboardScreen {...content} width={size.columns} />
      )}
    </Box>
  );
}

/** Replaces Ink's `useInput`, which mistakes keys that arrive together for one pasted string. */
function useKeys(controller: Controller): void {
  const { stdin } = useStdin();
  useLayoutEffect(
    () =>
      listenForKeys(
        stdin,
        (key) => {
          if (!TERMINAL_KEYS.includes(key)) controller.press(key);
        },
        (text) => controller.paste(text),
      ),
    [stdin, controller],
  );
}

/** Polls the user's policy files, as change events are lost on network disks and when an editor saves by renaming. */
function usePolicyFiles(controller: Controller): void {
  useEffect(() => {
    if (controller.session.catalog.files.length === 0) return;
    const timer = setInterval(() => controller.checkPolicyFiles(), POLL_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [controller]);
}

/**
 * Runs the clock at `speed` simulated ms a second, a whole number of ms to each frame. At speed 0 there is no timer at
 * all.
 */
function useClock(controller: Controller, speed: number, maxFrameRate: number): void {
  useEffect(() => {
    if (speed === 0) return;
    const msPerFrame = Math.ceil(speed / maxFrameRate);
    const timer = setInterval(() => controller.advanceBy(msPerFrame), (1000 * msPerFrame) / speed);
    return () => clearInterval(timer);
  }, [controller, speed, maxFrameRate]);
}
