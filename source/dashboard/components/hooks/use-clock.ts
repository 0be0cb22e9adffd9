import { useEffect } from 'react';
import type { Controller } from '../../controller.ts';

/** Ticks at `speed` ms a second, a whole number of ms to each frame. At speed 0 there is no timer at all. */
export function useClock(controller: Controller, speed: number, maxFrameRate: number): void {
  useEffect(() => {
    if (speed === 0) return;
    const ms = Math.ceil(speed / maxFrameRate);
    const timer = setInterval(() => controller.tick(ms), (1000 * ms) / speed);
    return () => clearInterval(timer);
  }, [controller, speed, maxFrameRate]);
}
