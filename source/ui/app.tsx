import { Box, useApp } from 'ink';
import { type ReactElement, useEffect, useSyncExternalStore } from 'react';
import type { Size } from '../terminal/painter.ts';
import type { Controller } from './controller.ts';
import { Picker } from './dialogs/picker.ts';
import { useClock } from './hooks/use-clock.ts';
import { useKeys } from './hooks/use-keys.ts';
import { usePolicyFiles } from './hooks/use-policy-files.ts';
import { Footer } from './panels/footer.tsx';
import { Header } from './panels/header.tsx';
import type { Session } from './session.ts';
import { CompareView } from './views/compare-view.tsx';
import { HelpView } from './views/help-view.tsx';
import { MIN_SIZE, Replaying, TooSmall } from './views/notices.tsx';
import { PickerView } from './views/picker-view.tsx';
import { SingleView } from './views/single-view.tsx';

export function App({ controller }: { controller: Controller }): ReactElement {
  const { session, display: size } = controller;
  const { hasQuit } = session;
  const { exit } = useApp();
  const fits = size.columns >= MIN_SIZE.columns && size.rows >= MIN_SIZE.rows;
  useSyncExternalStore(controller.subscribe, controller.getVersion);
  useKeys(controller);
  usePolicyFiles(controller);
  useClock(controller, fits && session.isRunning ? session.speed : 0);
  useEffect(() => {
    if (hasQuit) exit();
  }, [hasQuit, exit]);

  return (
    <Box flexDirection="column" width={size.columns} height={Math.max(2, size.rows)}>
      {fits ? <Dashboard session={session} size={size} /> : <TooSmall size={size} />}
    </Box>
  );
}

function Dashboard({ session, size }: { session: Session; size: Size }): ReactElement {
  const { dialog, experiment } = session;
  if (experiment.journey) return <Replaying now={session.now} target={experiment.journey.target} size={size} />;
  const body = { columns: size.columns, rows: size.rows - 2 };
  const View = session.isComparing && dialog?.kind !== 'guess' ? CompareView : SingleView;
  return (
    <>
      <Header session={session} width={size.columns} />
      {dialog?.kind === 'help' ? (
        <HelpView size={body} ascii={session.settings.ascii} />
      ) : dialog instanceof Picker ? (
        <PickerView picker={dialog} size={body} />
      ) : (
        <View session={session} size={body} />
      )}
      <Footer session={session} width={size.columns} />
    </>
  );
}
