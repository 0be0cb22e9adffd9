/** The first timer tick after `now`. Ticks fall every 1000 / hz ms, each rounded to the nearest ms. */
export function nextTimerTick(now: number, hz: number): number {
  return Math.round((Math.ceil(((now + 0.5) * hz) / 1000) * 1000) / hz);
}

/** Each queue has a timer, and there may be thousands. */
const timers = new Map<number, readonly boolean[]>();

/** Returns a test of whether an instant is a timer tick. It is asked every ms, and every second is like the first. */
export function timerAt(hz: number): (now: number) => boolean {
  const ticks = timers.get(hz) ?? Array.from({ length: 1000 }, (_, ms) => nextTimerTick(ms - 1, hz) === ms);
  timers.set(hz, ticks);
  return (now) => ticks[now % 1000];
}
