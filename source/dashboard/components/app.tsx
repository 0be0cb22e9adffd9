import { Box, useApp } from 'ink';
import { type ReactElement, useEffect, useSyncExternalStore } from 'react';
import type { Controller } from '../controller.ts';
import { Dashboard } from './dashboard.tsx';
import { useClock } from './hooks/use-clock.ts';
import { useKeys } from './hooks/use-keys.ts';
import { usePolicyFiles } from './hooks/use-policy-files.ts';
import { Notice } from './notice.tsx';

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

  return (
    <Box flexDirection="column" width={size.columns} height={Math.max(2, size.rows)}>
      {content.kind === 'notice' ? (
        <Notice {...content} size={size} />
      ) : (
        <Dashboard {...content} width={size.columns} />
      )}
    </Box>
  );
}
