// The SVG elements of a plan, and painting them.
const UNIT = 40; // pixels between the nearest nodes, before zooming
const RADIUS = UNIT * data.sizes.radius;
const REACH = UNIT * data.sizes.reach;
const LINE = UNIT * data.sizes.line;
const SIDE = 1.72 * RADIUS;
const WIDEST_INSIDE = 2.9; // font sizes; longer names go below their markers
const SMALLEST_LABEL = 5; // pixels

function cornerPath(x, y, side) {
  const leg = data.sizes.corner * side;
  return `M${x - side / 2} ${y + side / 2}h${leg}l${-leg} ${-leg}z`;
}

// The two halves of a line, each from the middle outwards.
function halved(line) {
  const lengths = line.slice(1).map((point, i) => distance(point, line[i]));
  let rest = lengths.reduce((sum, length) => sum + length) / 2;
  let i = 0;
  while (i < lengths.length - 1 && rest > lengths[i]) rest -= lengths[i++];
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
  for (let i = 0; i < 14; i++) {
    const middle = between(outside, inside, 0.5);
    if (isOutside(middle)) outside = middle;
    else inside = middle;
  }
  const kept = [...half.slice(0, last + 1), outside];
  return `M${kept.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
}

// One long name goes below its marker and leaves the others as they are.
function labelSizes(texts) {
  const widths = texts.map(textWidth);
  const short = widths.filter((width) => width <= WIDEST_INSIDE);
  const widest = (some) => some.reduce((most, width) => Math.max(most, width), 2);
  const usual = [...widths].sort((a, b) => a - b)[Math.floor(0.9 * widths.length)];
  return widths.map((width) =>
    width <= WIDEST_INSIDE && short.length >= 0.7 * widths.length
      ? { inside: true, size: (1.62 * RADIUS) / widest(short) }
      : { inside: false, size: Math.min(RADIUS, (1.15 * UNIT) / Math.max(width, usual)) },
  );
}

function createPicture(plan, [stretchX, stretchY]) {
  const { nodes, edges } = plan;
  const scaled = ([x, y]) => [UNIT * stretchX * x, UNIT * stretchY * y];
  const points = plan.points.map(scaled);
  const place = new Map(nodes.map((node, i) => [node, i]));
  const isDashed = (edge) => !plan.unsigned && data.edges[edge][2];
  const dashes = data.sizes.dashes.map((length) => 1.8 * LINE * length).join(" ");

  const halves = edges.flatMap((edge) => {
    const [from, to] = data.edges[edge].slice(0, 2).map((node) => points[place.get(node)]);
    return halved([from, ...(plan.bends[edge] ?? []).map(scaled), to]).map((half, side) => {
      const path = svg("path", { d: trimmed(half, side === 0), "data-edge": edge });
      return isDashed(edge) ? set(path, { "stroke-dasharray": dashes }) : path;
    });
  });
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
    isVariable(nodes[i]) ? "" : svg("path", { d: cornerPath(x, y, SIDE), "data-parity": nodes[i] }),
  );
  const texts = nodes.map((node) => (data.labels ?? data.names)[node]);
  const fits = labelSizes(texts);
  const labels = points.map(([x, y], i) => {
    const { inside, size } = fits[i];
    const below = { y: y + REACH + 0.4 * size, "stroke-width": size / 4, "paint-order": "stroke" };
    return svg("text", { x, y, "font-size": size, ...CENTRED, ...(inside ? {} : below) }, texts[i]);
  });
  const badgeRadius = 0.4 * RADIUS;
  const offset = (REACH - badgeRadius - LINE / 2) / Math.SQRT2;
  const badges = points.map(([x, y], i) =>
    svg(
      "g",
      { transform: `translate(${x + offset} ${y - offset})`, "data-badge": nodes[i] },
      svg("circle", { r: badgeRadius, "stroke-width": 0.8 * LINE }),
      svg("text", { "font-size": 1.55 * badgeRadius, "font-weight": "bold", ...CENTRED }),
    ),
  );
  const middle = svg("text", { "font-size": 2 * RADIUS, "font-weight": "bold", ...CENTRED });
  middle.append(plan.middle ?? "");
  const lines = svg("g", { class: "edges" }, halves);
  const selection = svg("g", { id: "selection" });
  const lettering = svg("g", { class: "lettering", "stroke-linejoin": "round" }, labels, badges);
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
      middle,
    ),
  );

  function paintNode(i, style) {
    const [stroke, { inside }] = [shade(style.stroke), fits[i]];
    set(markers[i], { fill: shade(style.fill), stroke, "stroke-width": LINE * style.weight });
    const ink = inside || style.ink !== data.colors.ground ? shade(style.ink) : named("ink");
    set(labels[i], { fill: ink, stroke: inside ? "none" : named("ground") });
    if (corners[i]) corners[i].setAttribute("fill", stroke);
    badges[i].setAttribute("display", style.badge ? "inline" : "none");
    set(badges[i].firstChild, { stroke, fill: named("ground") });
    set(badges[i].lastChild, { fill: named("ink") }).textContent = style.badge;
  }

  function paintHalo(i, style) {
    halos[i].setAttribute("display", style ? "inline" : "none");
    if (!style) return;
    const [fill, stroke] = [style.fill, style.stroke].map(shade);
    set(halos[i], { fill, stroke, "stroke-width": LINE * style.weight });
  }

  // In a crowded picture thin edges are veiled, and thick ones, which carry news, are not.
  const veil = Math.max(0.3, Math.min(1, Math.sqrt(400 / edges.length)));

  function paintHalf(i, style) {
    set(halves[i], { stroke: shade(style.stroke), "stroke-width": LINE * style.weight });
    if (style.weight > 1.5) halves[i].setAttribute("stroke-opacity", 1);
    else halves[i].removeAttribute("stroke-opacity");
  }

  const painted = new Int16Array(3 * nodes.length + halves.length);
  let paintedDark = null;
  let [selected, scale] = [null, 1];

  // Gives what the legend has to explain.
  function paint(scene) {
    if (paintedDark !== theme.dark) {
      painted.fill(-2);
      middle.setAttribute("fill", named("alarm"));
      paintedDark = theme.dark;
    }
    const [styles, parities] = [new Set(), new Set()];
    let slot = 0;
    const update = (i, index, paintPart) => {
      styles.add(index);
      if (painted[slot] !== index) paintPart(i, data.styles[index]);
      painted[slot++] = index;
    };
    nodes.forEach((node, i) => {
      update(i, scene.node(node), paintNode);
      update(i, scene.halo(node), paintHalo);
      if (!corners[i]) return;
      const parity = scene.parity(node);
      parities.add(parity);
      if (painted[slot] !== parity) corners[i].setAttribute("display", parity ? "inline" : "none");
      painted[slot++] = parity;
    });
    halves.forEach((_, i) => update(i, scene.half(edges[i >> 1], i & 1), paintHalf));
    if (selected !== null) paintSelection();
    return { styles, parities, negated };
  }
  const negated = edges.some(isDashed);

  // A copy of the node's edges lies on top, cased in ink that stays visible at any zoom.
  function paintSelection() {
    lines.setAttribute("stroke-opacity", selected === null ? veil : 0.5 * veil);
    if (selected === null) return selection.replaceChildren();
    const own = new Set(edgesAt[selected]);
    const copies = halves.filter((_, i) => own.has(edges[i >> 1])).map((half) => half.cloneNode());
    const casings = copies.map((copy) => {
      const width = Number(copy.getAttribute("stroke-width")) + Math.max(1.5 * LINE, 3 / scale);
      return set(copy.cloneNode(), { stroke: named("ink"), "stroke-width": width });
    });
    const [cx, cy] = points[place.get(selected)];
    const r = Math.max(REACH + LINE, 8 / scale);
    const ring = svg("circle", { cx, cy, r, stroke: named("ink"), "stroke-width": 2 / scale });
    selection.replaceChildren(svg("g", {}, casings, copies, ring));
  }

  function select(node) {
    selected = place.has(node) ? node : null;
    paintSelection();
  }

  const labelSize = fits.map(({ size }) => size).sort((a, b) => a - b)[fits.length >> 1];

  function setScale(pixels) {
    scale = pixels;
    lettering.setAttribute("display", scale * labelSize >= SMALLEST_LABEL ? "inline" : "none");
    paintSelection();
  }

  // The box around some nodes, or around the whole picture with its bends.
  function bounds(some) {
    const bends = Object.values(plan.bends).flat().map(scaled);
    const shown = some ? some.map((node) => points[place.get(node)]) : [...points, ...bends];
    const margin = fits.every(({ inside }) => inside) ? 0.6 * UNIT : 0.8 * UNIT;
    return [0, 1].map((axis) => extent(shown, axis, margin));
  }

  return { element, paint, select, setScale, bounds, has: (node) => place.has(node) };
}

function extent(points, axis, margin) {
  const values = points.length ? points.map((point) => point[axis]) : [0];
  return [
    values.reduce((least, value) => Math.min(least, value)) - margin,
    values.reduce((most, value) => Math.max(most, value)) + margin,
  ];
}
