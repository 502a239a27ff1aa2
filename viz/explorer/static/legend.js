// The legend names the styles that are shown, and no others.
import { byId, CENTRED, data, html, named, shade, svg, theme } from "./dom.js";
import { cornerPath } from "./picture.js";

const KINDS = ["variable", "clause", "halo", "edge"];

export function legendEntries(shown) {
  const entries = data.styles.filter((style, index) => style.meaning && shown.has(index));
  return entries.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

// A sample of a style, in a box of 20 by 18 pixels whose middle is at (10, 9).
export function swatch(style) {
  const stroke = shade(style.stroke);
  const paint = { fill: shade(style.fill), stroke, "stroke-width": 0.8 * style.weight };
  const parts = {
    edge: () => [svg("path", { d: "M0 9h20", ...paint })],
    clause: () => [svg("rect", { x: 4, y: 3, width: 12, height: 12, ...paint })],
    variable: () => [svg("circle", { cx: 10, cy: 9, r: 6.5, ...paint })],
    halo: () => [
      svg("circle", { cx: 10, cy: 9, r: 8, ...paint }),
      svg("circle", { cx: 10, cy: 9, r: 4, fill: named("ground"), stroke: named("grey") }),
    ],
  }[style.kind]();
  if (style === data.styles[data.roles.ODD]) {
    parts.push(svg("path", { d: cornerPath(10, 9, 12), fill: shade(style.corner) }));
  }
  if (style.badge && style.kind !== "edge") {
    const sign = { x: 10, y: 9, "font-size": 9, "font-weight": "bold", fill: shade(style.ink) };
    parts.push(svg("text", { ...sign, ...CENTRED }, style.badge));
  }
  return svg("svg", { width: 20, height: 18, viewBox: "0 0 20 18" }, parts);
}

let shownLegend = null;

export function showLegend(shown) {
  const entries = legendEntries(shown);
  const key = JSON.stringify([theme.dark, entries]);
  if (key === shownLegend) return;
  shownLegend = key;
  const items = entries.map((style) => html("li", {}, swatch(style), style.meaning));
  byId("legend").replaceChildren(...items);
}
