// The three freezing curves, with a cursor at the current time. The chart fills its element.
import { byId, data, html, named, range, set, shade, svg, textWidth, withCommas } from "./dom.js";

const MOST_TICKS = 10;

export function createChart(onTime) {
  const root = byId("curves");
  const curves = Object.values(data.curves);
  const n = Math.max(data.n, 1);
  const dotted = { fill: "none", "stroke-width": 1.3, "stroke-dasharray": "2 2.5" };
  const readouts = curves.map(() => html("span", { class: "readout" }));
  const cursor = svg("line", { class: "axis" });
  let left = 0;
  let right = 1;
  let stop = 0;
  const x = (t) => left + ((right - left) * t) / n;

  function ticks(most) {
    const power = 10 ** Math.floor(Math.log10(Math.max(1, n / most)));
    const step = power * [1, 2, 5, 10].find((factor) => n / (power * factor) <= most);
    const round = range(Math.floor(n / step) + 1).map((i) => i * step);
    // The last tick is n itself, and a round one that would crowd it is dropped.
    return [...round.filter((tick) => n - tick > 0.7 * step), n];
  }

  const fontSize = () => parseFloat(getComputedStyle(root).fontSize);
  // A curve's width is given in points, for text of 11 points.
  const lineOf = ({ color, lw }) => ({
    fill: "none",
    stroke: shade(color),
    "stroke-width": (lw * fontSize()) / 11,
  });

  function drawKey() {
    const sample = (style) => svg("svg", {}, svg("path", { d: "M0 5h40", ...style }));
    const keyRow = (style, label, readout) => html("li", {}, sample(style), label, readout);
    byId("key").replaceChildren(
      ...curves.map((curve, i) => keyRow(lineOf(curve), curve.label, readouts[i])),
      data.limits ? keyRow({ stroke: named("slate"), ...dotted }, data.limits, "") : "",
    );
  }

  function draw() {
    drawKey(); // first, since the curves get the room that it leaves
    const { width, height } = root.getBoundingClientRect();
    if (!height) return;
    const em = fontSize();
    const widestTick = em * textWidth(withCommas(n));
    // The margins hold the ticks, the title and the name of the axis.
    left = widestTick + em;
    right = width - em;
    const top = 2.2 * em;
    const bottom = height - 3 * em;
    const y = (count) => bottom - ((bottom - top) * count) / n;
    const text = (px, py, anchor, ...content) =>
      svg("text", { x: px, y: py, "text-anchor": anchor }, ...content);

    root.replaceChildren(
      text(left, 1.2 * em, "start", "Variables assigned or frozen"),
      text((left + right) / 2, height - 0.4 * em, "middle", "iteration"),
      svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    );
    const ticksThatFit = (right - left) / (2 * widestTick + em);
    for (const tick of ticks(Math.max(1, Math.min(MOST_TICKS, ticksThatFit)))) {
      root.append(
        svg("path", { class: "axis", d: `M${x(tick)} ${bottom}v3M${left} ${y(tick)}h-3` }),
        text(x(tick), bottom + 1.4 * em, tick === n ? "end" : "middle", withCommas(tick)),
        text(left - 0.5 * em, y(tick) + 0.35 * em, "end", withCommas(tick)),
      );
    }
    root.append(set(cursor, { y1: top, y2: bottom }));
    for (const curve of curves) {
      const { counts } = curve;
      // Between the times of a timeline that skips some, the curve is not known.
      const steps = counts.map((count, at) => {
        const t = data.times[at];
        return t - data.times[at - 1] === 1 ? `H${x(t)}V${y(count)}` : `L${x(t)} ${y(count)}`;
      });
      root.append(
        svg("path", { d: `M${left} ${y(counts[0])}${steps.join("")}`, ...lineOf(curve) }),
      );
    }
    for (const { limit, color } of data.limits ? curves : []) {
      const points = limit.map(([theta, share]) => `${x(n * theta)},${y(n * share)}`).join(" ");
      root.prepend(svg("polyline", { class: "limit", points, stroke: shade(color), ...dotted }));
    }
    show(stop);
  }

  function show(at) {
    stop = at;
    set(cursor, { x1: x(data.times[stop]), x2: x(data.times[stop]) });
    for (const [i, { counts }] of curves.entries())
      readouts[i].textContent = withCommas(counts[stop]);
  }

  function seek(event) {
    const share = (event.clientX - root.getBoundingClientRect().left - left) / (right - left);
    if (event.buttons & 1) onTime(Math.round(n * share)); // the main button is down
  }
  set(root, { pointerdown: seek, pointermove: seek });
  byId("key").style.setProperty("--count-width", `${withCommas(n).length}ch`);
  drawKey();
  new ResizeObserver(draw).observe(root);

  return { show, draw };
}
