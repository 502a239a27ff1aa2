// The SVG elements of a plan, and painting them.
const UNIT = 40; // pixels between the nearest nodes, before zooming
const RADIUS = UNIT * data.sizes.radius;
const REACH = UNIT * data.sizes.reach;
const LINE = UNIT * data.sizes.line;
const SIDE = UNIT * data.sizes.side;
const SMALLEST_LABEL = 5.5; // pixels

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

function createPicture(plan, [stretchX, stretchY]) {
  const { nodes, edges } = plan;
  const scaled = ([x, y]) => [UNIT * stretchX * x, UNIT * stretchY * y];
  const points = plan.points.map(scaled);
  const place = new Map(nodes.map((node, i) => [node, i]));
  const pointOf = (node) => points[place.get(node)];
  const isDashed = (edge) => data.edges[edge][2];
  // Longer dashes can be seen from afar, and are quicker to paint.
  const dashUnit = (nodes.length > MOST_ROUTED ? 3 : 1.8) * LINE;
  const dashes = data.sizes.dashes.map((length) => dashUnit * length).join(" ");

  const routes = edges.map((edge) => {
    const [from, to] = data.edges[edge].slice(0, 2).map(pointOf);
    return [from, ...(plan.bends[edge] ?? []).map(scaled), to];
  });
  const halves = edges.flatMap((edge, i) =>
    halved(routes[i]).map((half, side) => {
      const path = svg("path", { d: trimmed(half, side === 0), "data-edge": edge });
      return isDashed(edge) ? set(path, { "stroke-dasharray": dashes }) : path;
    }),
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
    isVariable(nodes[i]) ? "" : svg("path", { d: cornerPath(x, y, SIDE), "data-parity": nodes[i] }),
  );
  const texts = nodes.map((node) => (data.labels ?? data.names)[node]);
  const fits = placeLabels(texts, points, routes);
  const labels = fits.map(({ inside, size, centre: [x, y] }, i) => {
    const cased = inside ? {} : { "stroke-width": size / 4, "paint-order": "stroke" };
    return svg("text", { x, y, "font-size": size, ...CENTRED, ...cased }, texts[i]);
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
  const callouts = svg("g", { "paint-order": "stroke", "stroke-linejoin": "round" });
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
      callouts,
      middle,
    ),
  );

  // A large proof is seen from afar, where thin lines would vanish.
  const lineWidth = plan.fixed && nodes.length > MOST_ROUTED ? 2.2 * LINE : LINE;

  function paintNode(i, style) {
    const [stroke, { inside }] = [shade(style.stroke), fits[i]];
    set(markers[i], { fill: shade(style.fill), stroke, "stroke-width": lineWidth * style.weight });
    const ink = inside || style.ink !== data.colors.ground ? shade(style.ink) : named("ink");
    set(labels[i], { fill: ink, stroke: inside ? "none" : named("ground") });
    if (corners[i]) corners[i].setAttribute("fill", shade(style.corner));
    badges[i].setAttribute("display", style.badge ? "inline" : "none");
    set(badges[i].firstChild, { stroke, fill: named("ground") });
    set(badges[i].lastChild, { fill: named("ink") }).textContent = style.badge;
  }

  function paintHalo(i, style) {
    halos[i].setAttribute("display", style ? "inline" : "none");
    if (!style) return;
    const [fill, stroke] = [style.fill, style.stroke].map(shade);
    set(halos[i], { fill, stroke, "stroke-width": lineWidth * style.weight });
  }

  // In a crowded picture thin edges are veiled, and thick ones, which carry news, are not.
  const veil = plan.fixed ? 1 : Math.max(0.3, Math.min(1, Math.sqrt(400 / edges.length)));

  const gone = data.styles[data.roles.gone];

  function paintHalf(i, style) {
    // Dashes are slow to paint, and in a large picture those of spent edges cannot be seen.
    if (nodes.length > MOST_ROUTED && isDashed(edges[i >> 1])) {
      halves[i].style.strokeDasharray = style === gone ? "none" : "";
    }
    set(halves[i], { stroke: shade(style.stroke), "stroke-width": lineWidth * style.weight });
    if (style.weight > 1.5) halves[i].setAttribute("stroke-opacity", 1);
    else halves[i].removeAttribute("stroke-opacity");
  }

  const painted = new Int16Array(3 * nodes.length + halves.length);
  let paintedDark = null;
  let [selected, scale] = [null, 1];

  // Gives what the legend has to explain.
  function paint(scene) {
    const hasNewTheme = paintedDark !== theme.dark;
    if (hasNewTheme) {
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
    if (selected !== null || hasNewTheme) paintSelection();
    return { styles, parities, negated };
  }
  const negated = edges.some(isDashed);

  // Where labels are too small to read, the selected node and a view's subject get large ones.
  function paintCallouts() {
    const size = rem() / scale;
    const wanted = scale * labelSize < SMALLEST_LABEL ? [selected, plan.subject] : [];
    const ink = { fill: named("ink"), stroke: named("ground"), "stroke-width": size / 3 };
    const callout = (i) => {
      const [x, y] = [points[i][0], points[i][1] - Math.max(REACH + LINE, 8 / scale) - 0.7 * size];
      return svg("text", { x, y, "font-size": size, ...CENTRED, ...ink }, texts[i]);
    };
    const places = new Set(wanted.filter((node) => place.has(node)).map((node) => place.get(node)));
    callouts.replaceChildren(...[...places].map(callout));
  }

  // A copy of the node's edges lies on top, cased in ink that stays visible at any zoom.
  function paintSelection() {
    paintCallouts();
    lines.setAttribute("stroke-opacity", selected === null ? veil : 0.5 * veil);
    if (selected === null) return selection.replaceChildren();
    const own = new Set(edgesAt[selected]);
    const copies = halves.filter((_, i) => own.has(edges[i >> 1])).map((half) => half.cloneNode());
    for (const copy of copies) copy.removeAttribute("style");
    const casings = copies.map((copy) => {
      const width = Number(copy.getAttribute("stroke-width")) + Math.max(1.5 * LINE, 3 / scale);
      return set(copy.cloneNode(), { stroke: named("ink"), "stroke-width": width });
    });
    const [cx, cy] = pointOf(selected);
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

  // The box around some nodes, or around the whole picture with its bends and labels.
  function bounds(some) {
    if (some) return [0, 1].map((axis) => extent(some.map(pointOf), axis, UNIT));
    const corners = fits.flatMap(({ centre: [x, y], half: [dx, dy] }) =>
      [-1, 1].map((sign) => [x + sign * dx, y + sign * dy]),
    );
    return [0, 1].map((axis) => {
      const [least, most] = extent([...points, ...routes.flat()], axis, 0.6 * UNIT);
      const [first, last] = extent(corners, axis, 0.15 * UNIT);
      return [Math.min(least, first), Math.max(most, last)];
    });
  }

  return { element, paint, select, setScale, bounds, has: (node) => place.has(node) };
}
