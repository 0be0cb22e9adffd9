import { useEffect } from 'react';
import type { Controller } from '../controller.ts';

const MAX_FRAMES_PER_SECOND = 10;

/** Ticks at `speed` ms a second, a whole number of ms to each frame. At speed 0 there is no timer at all. */
export function useClock(controller: Controller, speed: number): void {
  useEffect(() => {
    if (speed === 0) return;
    const ms = Math.ceil(speed / MAX_FRAMES_PER_SECOND);
    const timer = setInterval(() => controller.tick(ms), (1000 * ms) / speed);
    return () => clearInterval(timer);
  }, [controller, speed]);
}
