// Names and messages reach the page only through textContent and fillText, so they stay text.

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function withText(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function tableRow(cells: string[], tag = "td"): HTMLElement {
  const row = document.createElement("tr");
  row.append(...cells.map((cell) => withText(tag, cell)));
  return row;
}

const COLOURS = ["card", "stripe", "rule", "text", "faint", "idle", "accent", "bad"] as const;
export type Theme = Record<(typeof COLOURS)[number], string>;

/** The style sheet's colours, for a canvas. */
export function theme(): Theme {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Theme;
}

/** Clears a canvas, and scales it so that one unit is a CSS pixel. */
export function freshContext(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "12px system-ui, sans-serif";
  context.textBaseline = "middle";
  return context;
}
