import { element, tableRow, withText } from "./dom.js";
import type { Plot } from "./plot.js";
import type { Detail } from "./track.js";
import { GUTTER, type View } from "./view.js";

function showTip(detail: Detail | undefined, { clientX, clientY }: MouseEvent): void {
  const tip = element("tip");
  tip.hidden = !detail;
  if (!detail) return;
  const facts = document.createElement("table");
  facts.append(...detail.facts.map((fact) => tableRow(fact)));
  tip.replaceChildren(withText("strong", detail.title), facts);
  tip.style.left = "0";
  const place = (at: number, size: number, room: number) =>
    `${Math.max(at + 16 + size < room ? at + 16 : at - 16 - size, 0)}px`;
  tip.style.top = place(clientY, tip.offsetHeight, innerHeight);
  tip.style.left = place(clientX, tip.offsetWidth, innerWidth - 16);
}

/** Zooms so that `from` to `to` fills the middle third. */
export function zoomTo(view: View, from: number, to: number): void {
  view.centre((from + to) / 2, to > from ? (to - from) * 3 : view.span / 4);
}

/** Makes the plot answer to hovering, dragging, the wheel and double clicks. */
export function followPointer(plot: Plot, view: View, redraw: () => void): void {
  const { canvas } = plot;
  let grabbed: number | undefined;

  function hover(event: MouseEvent, wanted: boolean): void {
    plot.hovered = wanted ? plot.detail(event.offsetX, event.offsetY) : undefined;
    showTip(plot.hovered, event);
    redraw();
  }

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    grabbed = view.time(event.offsetX);
    canvas.setPointerCapture(event.pointerId);
    hover(event, true);
  };
  canvas.onpointerup = canvas.onpointercancel = () => (grabbed = undefined);
  canvas.onpointerleave = (event) => hover(event, false);
  canvas.onpointermove = (event) => {
    if (grabbed !== undefined) view.show(view.from + grabbed - view.time(event.offsetX));
    hover(event, grabbed === undefined);
  };
  canvas.ondblclick = (event) => {
    const detail = plot.detail(event.offsetX, event.offsetY);
    if (detail) zoomTo(view, detail.from, detail.to);
    else view.zoom(1 / 4, view.time(event.offsetX));
    hover(event, false);
  };
  canvas.addEventListener(
    "wheel",
    (event) => {
      // Over the names, the wheel scrolls the lanes and the page.
      if (event.offsetX < GUTTER) return;
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      const pans = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      if (pans) view.show(view.from + (event.deltaX || event.deltaY) * pixels * view.grain);
      else view.zoom(Math.exp((event.deltaY * pixels) / 300), view.time(event.offsetX));
      hover(event, true);
    },
    { passive: false },
  );
}
