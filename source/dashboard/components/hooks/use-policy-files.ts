import { useEffect } from 'react';
import type { Controller } from '../../controller.ts';

const INTERVAL_MS = 150;

/** Watches the user's policy files. It polls, as change events are lost on network disks and when an editor renames. */
export function usePolicyFiles(controller: Controller): void {
  useEffect(() => {
    if (controller.session.catalog.files.length === 0) return;
    const timer = setInterval(() => controller.checkFiles(), INTERVAL_MS);
    return () => clearInterval(timer);
  }, [controller]);
}
