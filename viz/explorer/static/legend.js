// The legend names the styles that are shown, and no others.
function legendEntries({ styles, parities, negated }) {
  const entries = data.styles.flatMap((style, index) => {
    if (index !== data.roles.clause) return style.meaning && styles.has(index) ? [style] : [];
    return [...parities].sort().map((odd) => ({ ...style, meaning: data.parities[odd], odd }));
  });
  const dashed = { ...data.styles[data.roles.edge], meaning: data.negated, dashed: true };
  const kinds = ["variable", "clause", "halo", "edge"];
  entries.sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
  return negated ? [...entries, dashed] : entries;
}

function swatch(style) {
  const stroke = shade(style.stroke);
  const paint = { fill: shade(style.fill), stroke, "stroke-width": 0.8 * style.weight };
  const dashes = style.dashed ? "4 3" : "none";
  const parts = {
    edge: () => [svg("path", { d: "M0 9h20", ...paint, "stroke-dasharray": dashes })],
    clause: () => [svg("rect", { x: 4, y: 3, width: 12, height: 12, ...paint })],
    variable: () => [svg("circle", { cx: 10, cy: 9, r: 6.5, ...paint })],
    halo: () => [
      svg("circle", { cx: 10, cy: 9, r: 8, ...paint }),
      svg("circle", { cx: 10, cy: 9, r: 4, fill: named("ground"), stroke: named("grey") }),
    ],
  }[style.kind]();
  if (style.odd) parts.push(svg("path", { d: cornerPath(10, 9, 12), fill: shade(style.corner) }));
  if (style.badge && style.kind !== "edge") {
    const sign = { x: 10, y: 9, "font-size": 9, "font-weight": "bold", fill: shade(style.ink) };
    parts.push(svg("text", { ...sign, ...CENTRED }, style.badge));
  }
  return svg("svg", { width: 20, height: 18, viewBox: "0 0 20 18" }, parts);
}

function createLegend() {
  const list = byId("legend");
  let shown = null;

  function show(content) {
    const entries = legendEntries(content);
    const key = JSON.stringify([theme.dark, entries]);
    if (key === shown) return;
    list.replaceChildren(...entries.map((style) => html("li", {}, swatch(style), style.meaning)));
    shown = key;
  }

  return { show, reserve: (content) => reserveHeight(list, () => show(content)) };
}
