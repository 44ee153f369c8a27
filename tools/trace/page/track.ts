import type { Theme } from "./dom.js";
import type { View } from "./view.js";

/** What a track draws with. The origin is at the track's top left corner. */
export interface Brush {
  context: CanvasRenderingContext2D;
  view: View;
  theme: Theme;
}

/** What lies under the pointer. */
export interface Detail {
  title: string;
  facts: [label: string, value: string][];
  /** The stretch of time that it concerns. */
  from: number;
  to: number;
}

/** One row of the plot. */
export interface Track {
  label: string;
  height: number;
  /** Tasks only. */
  colour?: string;
  draw(brush: Brush): void;
  /** `reach` is how far from `time` a thing may be. */
  detail(time: number, reach: number): Detail | undefined;
}

/** `text`, cut to fit in `room` pixels. */
export function fitted(context: CanvasRenderingContext2D, text: string, room: number): string {
  if (context.measureText(text).width <= room) return text;
  const chars = [...text].slice(0, room / 3);
  while (chars.length && context.measureText(chars.join("") + "…").width > room)
    chars.length -= Math.ceil(chars.length / 16);
  return chars.length > 2 ? chars.join("") + "…" : "";
}
