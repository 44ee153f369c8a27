// Stretches of time that are in order and do not overlap: a task's slices, or the idle times.
import type { Brush } from "./track.js";
import { bisect, GUTTER, type View } from "./view.js";

export type Span = [start: number, end: number, ...rest: unknown[]];

/** The indices of the spans in view, and one more on either side, whose marks may reach into it. */
export function inView(spans: Span[], view: View): [first: number, after: number] {
  const first = bisect(spans, (span) => span[1] >= view.from);
  const after = bisect(spans, (span) => span[0] > view.time(view.width));
  return [Math.max(first - 1, 0), Math.min(after + 1, spans.length)];
}

/** The index of the span nearest to `time`, or -1 if none is within `reach`. */
export function nearest(spans: Span[], time: number, reach: number): number {
  const next = bisect(spans, (span) => span[1] >= time);
  const ahead = next < spans.length ? spans[next][0] - time : Infinity;
  const behind = next > 0 ? time - spans[next - 1][1] : Infinity;
  return Math.min(ahead, behind) > reach ? -1 : ahead <= behind ? next : next - 1;
}

/** Draws spans that are too many to tell apart: each column of pixels is as high as it is full. */
export function drawDensity({ context, view }: Brush, spans: Span[], bottom: number, height: number): void {
  const { from, grain } = view;
  const columns = Math.max(Math.ceil(view.width - GUTTER), 0);
  const filled = new Float64Array(columns);
  const [first, after] = inView(spans, view);
  for (let index = first; index < after; index++) {
    const left = (spans[index][0] - from) / grain;
    // A slice that took no time still ran.
    const right = Math.min((spans[index][1] - from) / grain + 1e-9, columns);
    for (let column = Math.max(Math.floor(left), 0); column < right; column++)
      filled[column] += Math.min(right, column + 1) - Math.max(left, column);
  }
  filled.forEach((share, column) => {
    const bar = 2 + Math.min(share, 1) * (height - 2);
    if (share > 0) context.fillRect(GUTTER + column, bottom - bar, 1, bar);
  });
}
