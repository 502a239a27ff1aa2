// The three freezing curves, with a cursor at the current time.
function createChart(onTime) {
  const root = byId("chart");
  const [left, right, top, bottom] = [40, 330, 22, 182];
  const n = Math.max(data.n, 1);
  const x = (t) => left + ((right - left) * t) / n;
  const y = (count) => bottom - ((bottom - top) * count) / n;
  const text = (px, py, anchor, ...content) =>
    svg("text", { x: px, y: py, "text-anchor": anchor, fill: SLATE }, ...content);

  root.append(
    text(left, 12, "start", "Variables assigned or frozen"),
    text((left + right) / 2, 210, "middle", "iteration"),
    svg("path", { d: `M${left} ${top}V${bottom}H${right}`, fill: "none", stroke: GREY }),
  );
  for (const tick of new Set([0, Math.round(n / 2), n])) {
    root.append(text(x(tick), bottom + 14, tick === n ? "end" : "middle", tick));
    root.append(text(left - 5, y(tick) + 4, "end", tick));
  }
  const dotted = { fill: "none", "stroke-width": 1.3, "stroke-dasharray": "2 2.5" };
  for (const { limit, color } of data.curves.filter((curve) => curve.limit)) {
    const points = limit.map(([t, count]) => `${x(t)},${y(count)}`).join(" ");
    root.append(svg("polyline", { class: "limit", points, stroke: color, ...dotted }));
  }
  const cursor = svg("line", { y1: top, y2: bottom, stroke: GREY });
  root.append(cursor);
  const keyRow = (row, style, label) => {
    const height = bottom - 58 + 15 * row;
    root.append(svg("path", { d: `M${right - 150} ${height}h16`, ...style }));
    root.append(text(right - 129, height + 4, "start", label));
    return root.appendChild(text(right, height + 4, "end"));
  };
  const readouts = data.curves.map(({ counts, color, lw, label }, row) => {
    const steps = counts.map((count, t) => `H${x(t)}V${y(count)}`).join("");
    const style = { fill: "none", stroke: color, "stroke-width": lw };
    root.append(svg("path", { d: `M${left} ${y(counts[0])}${steps}`, ...style }));
    return set(keyRow(row, style, label), { class: "readout", fill: INK });
  });
  if (data.curves[0].limit) keyRow(3, { stroke: SLATE, ...dotted }, "limits for large n");

  function seek(event) {
    if (!(event.buttons & 1)) return;
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      root.getScreenCTM().inverse(),
    );
    onTime(Math.round((n * (at.x - left)) / (right - left)));
  }
  set(root, { pointerdown: seek, pointermove: seek });

  return (t) => {
    set(cursor, { x1: x(t), x2: x(t) });
    readouts.forEach((readout, i) => (readout.textContent = data.curves[i].counts[t]));
  };
}
