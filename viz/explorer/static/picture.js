// The SVG elements of a plan, and painting them.
import { MOST_ROUTED } from "./arrange.js";
import { CENTRED, data, filled, named, rem, set, shade, svg, theme } from "./dom.js";
import { edgesAt, isVariable, neighbours } from "./formula.js";
import { between, distance, extentOf } from "./geometry.js";
import { placeLabels } from "./labels.js";
import { LINE, RADIUS, REACH, SIDE, UNIT } from "./sizes.js";

// These are pixels on the screen, at any zoom.
const SMALLEST_LABEL = 5.5;
const SMALLEST_RING = 8; // its radius
const RING_WIDTH = 3;

const BADGE_ANGLE = Math.PI / 3; // a badge that sits lower covers the end of a wide label

export function cornerPath(x, y, side) {
  const leg = data.sizes.corner * side;
  return `M${x - side / 2} ${y + side / 2}h${leg}l${-leg} ${-leg}z`;
}

// The two halves of a line, each from the middle outwards.
function halved(line) {
  const lengths = line.slice(1).map((point, i) => distance(point, line[i]));
  let rest = lengths.reduce((sum, length) => sum + length) / 2;
  let i = 0;
  for (; i < lengths.length - 1 && rest > lengths[i]; i++) rest -= lengths[i];
  const middle = between(line[i], line[i + 1], rest / (lengths[i] || 1));
  return [line.slice(0, i + 1).reverse(), line.slice(i + 1)].map((half) => [middle, ...half]);
}

// Edges lie on top of the markers and stop at the outline of their own. So an edge that finds
// no way around another node is seen to pass over it.
function trimmed(half, isRound) {
  const [cx, cy] = half.at(-1);
  const isOutside = ([x, y]) =>
    isRound
      ? Math.hypot(x - cx, y - cy) > RADIUS + LINE / 2
      : Math.max(Math.abs(x - cx), Math.abs(y - cy)) > (SIDE + LINE) / 2;
  const last = half.findLastIndex(isOutside);
  if (last < 0) return "";
  let [outside, inside] = half.slice(last);
  // Fourteen bisections find the outline to a fraction of a pixel.
  for (let i = 0; i < 14; i++) {
    const middle = between(outside, inside, 0.5);
    if (isOutside(middle)) outside = middle;
    else inside = middle;
  }
  const kept = [...half.slice(0, last + 1), outside];
  return `M${kept.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
}

export function createPicture(plan, stretch) {
  const { nodes, edges } = plan;
  const scaled = ([x, y]) => [UNIT * stretch[0] * x, UNIT * stretch[1] * y];
  const points = plan.points.map(scaled);
  const place = new Map(nodes.map((node, i) => [node, i]));
  const pointOf = (node) => points[place.get(node)];

  const routes = edges.map((edge) => {
    const [from, to] = data.edges[edge].slice(0, 2).map(pointOf);
    return [from, ...(plan.bends[edge] ?? []).map(scaled), to];
  });
  const halves = edges.flatMap((edge, i) =>
    halved(routes[i]).map((half, side) =>
      svg("path", { d: trimmed(half, side === 0), "data-edge": edge }),
    ),
  );
  const halos = points.map(([cx, cy]) => svg("circle", { cx, cy, r: REACH - LINE }));
  const markers = points.map(([x, y], i) =>
    filled(
      isVariable(nodes[i])
        ? svg("circle", { cx: x, cy: y, r: RADIUS })
        : svg("rect", { x: x - SIDE / 2, y: y - SIDE / 2, width: SIDE, height: SIDE }),
      { "data-node": nodes[i] },
      [svg("title", {}, data.names[nodes[i]])],
    ),
  );
  const corners = points.map(([x, y], i) =>
    isVariable(nodes[i]) ? "" : svg("path", { d: cornerPath(x, y, SIDE), "data-rhs": nodes[i] }),
  );
  const texts = nodes.map((node) => data.labels[node]);
  const fits = placeLabels(texts);
  const labels = points.map(([x, y], i) => {
    const { size, below } = fits[i];
    const lettering = { "font-size": size, "stroke-width": size / 4, "paint-order": "stroke" };
    return svg("text", { x, y: y + below, ...lettering, ...CENTRED }, texts[i]);
  });
  const bold = { "font-weight": "bold", ...CENTRED };
  // A badge sits at the upper right, just within the reach of a halo, and its sign fills it.
  const badgeRadius = 0.4 * RADIUS;
  const badgeDistance = REACH - badgeRadius - LINE / 2;
  const right = badgeDistance * Math.cos(BADGE_ANGLE);
  const up = badgeDistance * Math.sin(BADGE_ANGLE);
  const badges = points.map(([x, y], i) =>
    svg(
      "g",
      { transform: `translate(${x + right} ${y - up})`, "data-badge": nodes[i] },
      svg("circle", { r: badgeRadius, "stroke-width": 0.8 * LINE }),
      svg("text", { "font-size": 1.55 * badgeRadius, ...bold }),
    ),
  );
  const middle = svg("text", { "font-size": 2 * RADIUS, ...bold }, plan.middle ?? "");
  const lines = svg("g", { class: "edges" }, halves);
  const selection = svg("g", { id: "selection" });
  const callouts = svg("g", { "paint-order": "stroke", "stroke-linejoin": "round" });
  const lettering = svg(
    "g",
    { class: "lettering", display: "none", "stroke-linejoin": "round" },
    labels,
    badges,
  );
  const element = svg(
    "g",
    { "font-family": data.font },
    svg("g", { class: "halos" }, halos),
    svg("g", {}, markers),
    svg(
      "g",
      { "pointer-events": "none" },
      corners,
      svg("g", { fill: "none", "stroke-linejoin": "round" }, lines, selection),
      lettering,
      callouts,
      middle,
    ),
  );

  // A large proof is seen from afar, where thin lines would vanish.
  const lineWidth = plan.proof && nodes.length > MOST_ROUTED ? 2.2 * LINE : LINE;

  function paintNode(i, style) {
    const stroke = shade(style.stroke);
    const inside = !fits[i].below;
    set(markers[i], { fill: shade(style.fill), stroke, "stroke-width": lineWidth * style.weight });
    const ink = inside || style.ink !== data.colors.ground ? shade(style.ink) : named("ink");
    set(labels[i], { fill: ink, stroke: inside ? "none" : named("ground") });
    if (corners[i]) corners[i].setAttribute("fill", shade(style.corner));
    badges[i].setAttribute("display", style.badge ? "inline" : "none");
    set(badges[i].firstChild, { stroke, fill: named("ground") });
    set(badges[i].lastChild, { fill: named("ink") });
    badges[i].lastChild.textContent = style.badge;
  }

  function paintHalo(i, style) {
    halos[i].setAttribute("display", style ? "inline" : "none");
    if (!style) return;
    const fill = shade(style.fill);
    const stroke = shade(style.stroke);
    set(halos[i], { fill, stroke, "stroke-width": lineWidth * style.weight });
  }

  // In a crowded picture thin edges are veiled, and thick ones, which carry news, are not.
  // The veil begins at 400 edges, and leaves them at least 30% of their colour.
  const veil = plan.proof ? 1 : Math.max(0.3, Math.min(1, Math.sqrt(400 / edges.length)));

  function paintHalf(i, style) {
    set(halves[i], { stroke: shade(style.stroke), "stroke-width": lineWidth * style.weight });
    halves[i].style.strokeOpacity = style.weight > 1.5 ? 1 : "";
  }

  // What each node, halo, corner and half of an edge shows, so that only changes are painted.
  const painted = new Int16Array(3 * nodes.length + halves.length);
  let paintedDark = null;
  let picked = {};
  let camera = { x: 0, y: 0 };
  let scale = 1;

  // Gives what the legend has to explain. The `selected` node's edges stand out, and the `ringed`
  // one gets a ring: it is the selected node, or else the variable that a game offers.
  function paint(scene, { selected, ringed }) {
    if (paintedDark !== theme.dark) {
      painted.fill(-2); // no style has this number, so everything is painted again
      middle.setAttribute("fill", named("alarm"));
      paintedDark = theme.dark;
    }
    const styles = new Set();
    let slot = 0;
    const update = (i, index, paintPart) => {
      styles.add(index);
      if (painted[slot] !== index) paintPart(i, data.styles[index]);
      painted[slot] = index;
      slot++;
    };
    nodes.forEach((node, i) => {
      update(i, scene.node(node), paintNode);
      update(i, scene.halo(node), paintHalo);
      if (!corners[i]) return;
      const rhs = scene.rhs(node);
      if (rhs) styles.add(data.roles.ODD);
      if (painted[slot] !== rhs) corners[i].setAttribute("display", rhs ? "inline" : "none");
      painted[slot] = rhs;
      slot++;
    });
    // The halves 2k and 2k + 1 belong to the edge k.
    for (const i of halves.keys()) update(i, scene.half(edges[i >> 1], i & 1), paintHalf);
    picked = { selected, ringed };
    paintSelection();
    return styles;
  }

  const ringRadius = () => Math.max(REACH + LINE, SMALLEST_RING / scale);

  // Where labels are too small to read, the selected node and a view's subject get large ones.
  function paintCallouts() {
    const size = rem() / scale;
    const wanted = scale * labelSize < SMALLEST_LABEL ? [picked.ringed, plan.subject] : [];
    const ink = { fill: named("ink"), stroke: named("ground"), "stroke-width": size / 3 };
    const callout = (node) => {
      const i = place.get(node);
      const [x, middleY] = points[i];
      const y = middleY - ringRadius() - 0.7 * size; // just above the ring
      return svg("text", { x, y, "font-size": size, ...CENTRED, ...ink }, texts[i]);
    };
    callouts.replaceChildren(...wanted.filter((node) => place.has(node)).map(callout));
  }

  // A copy of the node's edges lies on top, cased in ink that stays visible at any zoom.
  function paintSelection() {
    paintCallouts();
    const { selected, ringed } = picked;
    lines.style.strokeOpacity = place.has(selected) ? veil / 2 : veil;
    if (!place.has(ringed)) return selection.replaceChildren();
    const own = new Set(edgesAt[selected]);
    const copies = halves.filter((_, i) => own.has(edges[i >> 1])).map((half) => half.cloneNode());
    const casings = copies.map((copy) => {
      const casing = Math.max(1.5 * LINE, RING_WIDTH / scale);
      const width = Number(copy.getAttribute("stroke-width")) + casing;
      return set(copy.cloneNode(), { stroke: named("ink"), "stroke-width": width });
    });
    const [cx, cy] = pointOf(ringed);
    // Its twelve dashes tell this ring from the solid ones, which show states.
    const ring = svg("circle", {
      cx,
      cy,
      r: ringRadius(),
      pathLength: 12,
      "stroke-dasharray": "0.6 0.4",
      stroke: named("ink"),
      "stroke-width": RING_WIDTH / scale,
    });
    selection.replaceChildren(svg("g", {}, casings, copies, ring));
  }

  // The median size decides whether labels can be read.
  const labelSize = fits.map(({ size }) => size).sort((a, b) => a - b)[fits.length >> 1];

  function look(moved) {
    camera = moved;
    scale = camera.scale;
    lettering.setAttribute("display", scale * labelSize >= SMALLEST_LABEL ? "inline" : "none");
    paintSelection();
  }

  // The box around a node's neighbours, or around the whole picture with its bends. Its margin
  // shows where the edges of those nodes lead, or else just holds the outer halos and labels.
  function bounds(node) {
    const some = place.has(node) ? [node, ...neighbours(node)].filter((i) => place.has(i)) : null;
    const inside = some?.map(pointOf) ?? [...points, ...routes.flat()];
    return [0, 1].map((axis) => extentOf(inside, axis, some ? UNIT : 0.62 * UNIT));
  }

  // The point and the slack are in pixels of the pane.
  function nodeNear([x, y], slack) {
    const point = [(x - camera.x) / scale, (y - camera.y) / scale];
    const distances = points.map((other) => distance(point, other));
    const least = Math.min(...distances);
    return least <= Math.max(REACH, slack / scale) ? nodes[distances.indexOf(least)] : null;
  }

  return { element, nodeNear, paint, stretch, look, bounds };
}
