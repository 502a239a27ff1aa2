// The view "cascades": a dot for each variable, in the tree of the iteration that forces it.
// There can be 200,000 dots, so they are painted on a canvas that lies beneath the SVG.
import { createBrush } from "./brush.js";
import { inPane } from "./camera.js";
import { byId, data, html, named, range, set, shade, svg, withCommas } from "./dom.js";
import { run, variableCount } from "./formula.js";
import { extentOf, spanOf } from "./geometry.js";
import { roles } from "./scenes.js";

// These are shares of the distance between two dots.
const DOT_RADIUS = 0.24;
const EDGE_RADIUS = 0.06;
const LOOP_BULGE = 0.4; // of each link, so that two links between the same dots stay apart
// These are pixels on the screen.
const SMALLEST_DOT = 0.7; // its radius; a smaller dot would lose its colour
const CLOSEST_WITH_EDGES = 2.5;
const MARK_RADIUS = 6.5; // for the weight 1, if there are few marks
const LOOP_CIRCLE = 28; // the radius of a circle around a loop that is too small to find
const POINTER_REACH = 12;
const FEW_MARKS = 12;

function createForest({ packed, spacing, corners, dotOf }) {
  const canvas = byId("dots");
  const pen = canvas.getContext("2d");
  let dots = null; // a column of values for each property, once they are unpacked
  let camera = { x: 0, y: 0, scale: 0 };
  let t, selected, pointed;
  const xOf = (dot) => camera.x + camera.scale * dots.x[dot];
  const yOf = (dot) => camera.y + camera.scale * dots.y[dot];

  async function unpack() {
    const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    dots = await new Response(stream).json();
  }

  // An index into `roles.DOTS`.
  function stateOf(dot) {
    if (dots.bp[dot] <= t) return dots.bp[dot] < t ? 0 : 1;
    if (dots.exact[dot] <= t) return 2;
    return dots.wp[dot] <= t ? 3 : 4;
  }

  // Setting the pixels is many times faster than the canvas's own circles and lines.
  function paintDots(shown) {
    const image = pen.createImageData(canvas.width, canvas.height);
    const gap = camera.scale * spacing;
    const { clientWidth, clientHeight } = canvas;
    const margin = 20 * gap; // an edge from further away hardly ever reaches the pane
    const looks = roles.DOTS.map((role) => ({
      role,
      brush: createBrush(image, shade(data.styles[role].fill)),
      radius: data.styles[role].weight * Math.max(DOT_RADIUS * gap, SMALLEST_DOT),
      isUsed: false,
    }));
    for (let dot = 0; dot < data.n; dot++) {
      const look = looks[stateOf(dot)];
      const x = xOf(dot);
      const y = yOf(dot);
      look.isUsed = true;
      if (Math.max(-x, -y, x - clientWidth, y - clientHeight) > margin) continue;
      look.brush.disc(x, y, look.radius);
      if (gap < CLOSEST_WITH_EDGES || dots.joined[dot] > t) continue;
      const parent = dots.parent[dot];
      look.brush.line(x, y, xOf(parent), yOf(parent), EDGE_RADIUS * gap);
    }
    for (const { role, isUsed } of looks) if (isUsed) shown.add(role);
    if (dots.joined.some((at) => at <= t)) shown.add(roles.TREE_EDGE);
    pen.putImageData(image, 0, 0);
  }

  function stroke(color, width) {
    pen.strokeStyle = color;
    pen.lineWidth = width;
    pen.stroke();
  }

  function paintLoop(loop, style) {
    const points = loop.map((dot) => [xOf(dot), yOf(dot)]);
    pen.beginPath();
    if (spanOf(points, 0, 0) + spanOf(points, 1, 0) < LOOP_CIRCLE) {
      pen.arc(...points[0], LOOP_CIRCLE, 0, 2 * Math.PI);
    }
    points.forEach(([x, y], i) => {
      const [fromX, fromY] = points.at(i - 1);
      const bendX = (x + fromX) / 2 + LOOP_BULGE * (y - fromY);
      const bendY = (y + fromY) / 2 - LOOP_BULGE * (x - fromX);
      pen.moveTo(fromX, fromY);
      pen.quadraticCurveTo(bendX, bendY, x, y);
    });
    const width = Math.max(style.weight, 2 * EDGE_RADIUS * camera.scale * spacing);
    stroke(named("ground"), width + style.weight); // sets the loop off from dots of its colour
    stroke(shade(style.stroke), width);
  }

  function paintMarks(marked, style) {
    const crowded = style.weight * MARK_RADIUS * Math.min(1, FEW_MARKS / marked.length) ** 0.3;
    const radius = Math.max(crowded, (camera.scale * spacing) / 2);
    pen.font = `bold ${1.5 * radius}px ${data.font}`;
    for (const dot of marked) {
      pen.beginPath();
      pen.arc(xOf(dot), yOf(dot), radius, 0, 2 * Math.PI);
      pen.fillStyle = shade(style.fill);
      pen.fill();
      if (radius < 0.6 * MARK_RADIUS) continue; // its sign could not be read
      stroke(shade(style.stroke), radius / 6);
      pen.fillStyle = shade(style.ink);
      pen.fillText(style.badge, xOf(dot), yOf(dot) + 0.54 * radius); // half the sign's height
    }
  }

  // Gives the styles that the legend has to explain.
  function repaint() {
    canvas.width = devicePixelRatio * canvas.clientWidth || 1;
    canvas.height = devicePixelRatio * canvas.clientHeight || 1;
    const shown = new Set();
    if (!dots) return shown;
    paintDots(shown);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.lineCap = "round";
    pen.textAlign = "center";
    const conflicts = dots.conflicts.filter(([at]) => at <= t).map(([, dot]) => dot);
    for (const [role, some, paint] of [
      [roles.CONFLICT, conflicts, paintMarks],
      [roles.TOXIC_LOOP, dots.loops[t] ?? [], paintLoop],
      [roles.FATAL_DOT, run.lostAt && run.lostAt <= t ? [dotOf[run.fatal]] : [], paintMarks],
    ]) {
      if (!some.length) continue;
      paint(some, data.styles[role]);
      shown.add(role);
    }
    showTip();
    return shown;
  }

  // The dot that is nearest to a point of the pane, if one is within reach.
  function dotAt([x, y]) {
    let nearest;
    let least = Math.max(POINTER_REACH, (camera.scale * spacing) / 2) ** 2;
    for (let dot = 0; dots && dot < data.n; dot++) {
      const square = (xOf(dot) - x) ** 2 + (yOf(dot) - y) ** 2;
      if (square >= least) continue;
      least = square;
      nearest = dot;
    }
    return nearest;
  }

  // A ring and a text for the dot that is pointed at, or else for the selected one.
  function showTip() {
    const tip = byId("tip");
    const dot = pointed ?? selected;
    tip.hidden = !dots || dot === undefined;
    if (tip.hidden) return;
    const times = Object.entries(data.curves).map(([curve, { label }]) =>
      html("div", {}, `${label} from t = ${withCommas(dots[curve][dot])}`),
    );
    tip.firstChild.replaceChildren(html("b", {}, dots.name[dot]), ...times);
    // The text moves aside as the dot nears an edge, and so stays within the pane.
    tip.style = `left: ${xOf(dot)}px; top: ${yOf(dot)}px; --across: ${xOf(dot) / canvas.clientWidth}`;
    tip.classList.toggle("above", yOf(dot) > canvas.clientHeight / 2);
  }

  function point(event) {
    pointed = event.type === "pointerleave" ? undefined : dotAt(inPane(event));
    showTip();
  }
  set(byId("graph"), { pointermove: point, click: point, pointerleave: point });

  // The rest is what `createPicture` gives for a graph.
  return {
    unpack,
    element: svg("g", { id: "forest" }),
    stretch: [1, 1],
    paint(scene, picked) {
      t = scene.t;
      selected = dotOf[picked.selected];
      return repaint();
    },
    look(moved) {
      camera = moved;
      repaint();
    },
    // The whole picture has a margin of 1% for the marks at its edges.
    bounds(node) {
      const dot = dots ? dotOf[node] : undefined;
      if (dot === undefined)
        return [0, 1].map((axis) => extentOf(corners, axis, spacing + corners[1][0] / 100));
      return [dots.x[dot], dots.y[dot]].map((at) => [at - 12 * spacing, at + 12 * spacing]);
    },
    nodeNear(point) {
      const node = dotOf.indexOf(dotAt(point));
      return node < 0 ? null : node;
    },
  };
}

export const forestPlan = data.forest && {
  nodes: range(variableCount),
  picture: createForest(data.forest),
};
