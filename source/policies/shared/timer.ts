/** The first timer tick after `now`. Ticks fall every 1000 / hz ms, each rounded to the nearest ms. */
export function nextTimerTick(now: number, hz: number): number {
  return Math.round((Math.ceil(((now + 0.5) * hz) / 1000) * 1000) / hz);
}

export function isTimerTick(now: number, hz: number): boolean {
  return nextTimerTick(now - 1, hz) === now;
}
