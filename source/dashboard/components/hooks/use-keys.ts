import { useStdin } from 'ink';
import { useLayoutEffect } from 'react';
import { listenForKeys } from '../../../terminal/keys.ts';
import { TERMINAL_KEYS } from '../../../terminal/lifetime.ts';
import type { Controller } from '../../controller.ts';

/** Stands in for Ink's useInput, which takes keys that arrive together for one pasted string. */
export function useKeys(controller: Controller): void {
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
