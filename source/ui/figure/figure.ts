export function drawFigure(x: unknown): string {
  return String(x);
}
