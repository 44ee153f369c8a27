/** The width of the column of names, in pixels. */
export const GUTTER = 132;
const RIGHT_MARGIN = 12;
/** The closest zoom, in microseconds. */
const LEAST_SPAN = 10;

/** The stretch of time that is shown, and where each moment of it falls. */
export class View {
  from: number;
  to: number;
  /** Of the whole canvas. */
  width = 0;
  onChange = (): void => {};
  readonly start: number;
  readonly end: number;

  constructor(start: number, end: number) {
    // A little room keeps the marks at either end whole.
    const span = Math.max(end - start, LEAST_SPAN);
    this.from = this.start = start - span / 100;
    this.to = this.end = start + span * 1.01;
  }

  get span(): number {
    return this.to - this.from;
  }

  /** Microseconds for each pixel. */
  get grain(): number {
    return this.span / Math.max(this.width - GUTTER - RIGHT_MARGIN, 1);
  }

  /** Clamped to near the canvas, since far larger coordinates lose their precision there. */
  x(time: number): number {
    return Math.min(Math.max(GUTTER + (time - this.from) / this.grain, -20), this.width + 20);
  }

  time(x: number): number {
    return this.from + (x - GUTTER) * this.grain;
  }

  show(from: number, span = this.span): void {
    span = this.allowed(span);
    this.from = Math.max(Math.min(from, this.end - span), this.start);
    this.to = this.from + span;
    this.onChange();
  }

  centre(time: number, span = this.span): void {
    this.show(time - this.allowed(span) / 2, span);
  }

  /** Multiplies the span by `factor`, and keeps `time` in its place. */
  zoom(factor: number, time = this.from + this.span / 2): void {
    const span = this.allowed(this.span * factor);
    this.show(time - ((time - this.from) * span) / this.span, span);
  }

  private allowed(span: number): number {
    return Math.min(Math.max(span, LEAST_SPAN), this.end - this.start);
  }
}

/** The index of the first item that passes, where all that pass come after all that do not. */
export function bisect<T>(items: T[], passes: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Of items in order of time, those from `from` to `to`, and `extra` more on either side. */
export function between<T extends { time: number }>(items: T[], from: number, to: number, extra = 0): T[] {
  const first = bisect(items, ({ time }) => time >= from);
  return items.slice(Math.max(first - extra, 0), bisect(items, ({ time }) => time > to) + extra);
}
