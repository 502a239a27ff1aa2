// The factor graph: painting, the legend, pan and zoom, and saving as SVG.
function createGraph(onPick) {
  const root = byId("graph");
  const size = data.names.length;
  const UNIT = 40; // between the nearest nodes, before zooming
  const radius = (UNIT * data.marker) / 2;
  const points = data.points.map(([x, y]) => [UNIT * x, UNIT * y]);
  const centred = { "text-anchor": "middle", dy: "0.36em" };

  const halves = data.edges.flatMap(([variable, clause, negated]) => {
    const [x1, y1] = [0, 1].map((axis) => (points[variable][axis] + points[clause][axis]) / 2);
    return [variable, clause].map((end) => {
      const line = svg("line", { x1, y1, x2: points[end][0], y2: points[end][1] });
      return negated ? set(line, { "stroke-dasharray": "5 3.5" }) : line;
    });
  });
  const halos = points.map(([cx, cy]) => svg("circle", { cx, cy, r: 1.5 * radius }));
  const side = 1.72 * radius;
  const markers = points.map(([x, y], i) =>
    filled(
      i < data.n
        ? svg("circle", { cx: x, cy: y, r: radius })
        : svg("rect", { x: x - side / 2, y: y - side / 2, width: side, height: side }),
      { "data-node": i },
      [svg("title", {}, data.names[i])],
    ),
  );
  const inside = data.labelWidth <= 2.9;
  const fontSize = inside ? (1.6 * radius) / data.labelWidth : (0.95 * UNIT) / data.labelWidth;
  const drop = inside ? 0 : radius + 0.7 * fontSize;
  const labels = points.map(([x, y], i) =>
    svg("text", { x, y: y + drop, ...centred }, data.labels[i]),
  );
  const badges = points.map(([x, y]) =>
    svg(
      "g",
      { transform: `translate(${x + 0.78 * radius} ${y - 0.78 * radius})` },
      svg("circle", { r: 0.44 * radius, fill: "#fff" }),
      svg("text", { "font-size": 0.68 * radius, "font-weight": "bold", ...centred }),
    ),
  );
  const lettering = svg("g", { "font-size": fontSize, "pointer-events": "none" }, labels, badges);
  const focus = svg("g", { fill: "none", stroke: INK, "pointer-events": "none" });
  const trace = svg("path", {
    fill: "none",
    stroke: ALARM,
    "stroke-width": 9,
    "stroke-opacity": 0.22,
  });
  const world = svg("g", { "font-family": FONT }, trace, svg("g", {}, halves), svg("g", {}, halos));
  world.append(svg("g", {}, markers), lettering, focus);
  root.append(world);

  const veil = Math.max(0.3, Math.min(1, Math.sqrt(400 / data.edges.length)));
  let painted = [];
  let legend = [];

  function paintNode(i, style) {
    set(markers[i], { fill: style.fill, stroke: style.stroke, "stroke-width": 1.15 * style.weight });
    labels[i].setAttribute("fill", inside || style.ink !== "#ffffff" ? style.ink : INK);
    set(badges[i], { display: style.badge ? "inline" : "none" });
    badges[i].firstChild.setAttribute("stroke", style.stroke);
    badges[i].lastChild.textContent = style.badge;
  }

  function paintHalo(i, style) {
    const paint = style && { fill: style.fill, stroke: style.stroke, "stroke-width": style.weight };
    set(halos[i], { display: style ? "inline" : "none", ...paint });
  }

  function paintHalf(i, style) {
    const opacity = style.weight > 1.5 ? 1 : veil;
    set(halves[i], {
      stroke: style.stroke,
      "stroke-width": 1.2 * style.weight,
      "stroke-opacity": opacity,
    });
  }

  function paint({ flat }) {
    flat.forEach((index, place) => {
      if (painted[place] === index) return;
      if (place < size) paintNode(place, data.styles[index]);
      else if (place < 2 * size) paintHalo(place - size, data.styles[index]);
      else paintHalf(place - 2 * size, data.styles[index]);
    });
    painted = flat;
    const used = new Set(flat);
    legend = data.styles.filter((style, index) => style.meaning && used.has(index));
    if (data.edges.some((edge) => edge[2])) {
      legend.push({ kind: "edge", meaning: data.negated, stroke: GREY, weight: 1, dashed: true });
    }
    byId("legend").replaceChildren(
      ...legend.map((style) => html("li", {}, swatch(style), style.meaning)),
    );
  }

  function swatch(style) {
    const style = {
      fill: style.fill ?? "none",
      stroke: style.stroke,
      "stroke-width": 0.8 * style.weight,
    };
    const dashes = style.dashed ? "4 3" : "none";
    const parts = {
      edge: () => [svg("path", { d: "M0 9h20", ...style, "stroke-dasharray": dashes })],
      clause: () => [svg("rect", { x: 4, y: 3, width: 12, height: 12, ...paint })],
      variable: () => [svg("circle", { cx: 10, cy: 9, r: 6.5, ...paint })],
      halo: () => [
        svg("circle", { cx: 10, cy: 9, r: 8, ...paint }),
        svg("circle", { cx: 10, cy: 9, r: 4, fill: "#fff", stroke: GREY }),
      ],
    }[style.kind]();
    if (style.badge && style.kind !== "edge") {
      const sign = {
        x: 10,
        y: 9,
        "font-size": 9,
        "font-weight": "bold",
        fill: style.ink,
        ...centred,
      };
      parts.push(svg("text", sign, style.badge));
    }
    return svg("svg", { width: 20, height: 18 }, parts);
  }

  // Ring the chosen nodes, and fade all that is not theirs.
  function highlight(nodes, fade) {
    const chosen = new Set(nodes);
    const opacity = (...ends) => (!fade || ends.every((i) => chosen.has(i)) ? 1 : 0.18);
    for (const parts of [markers, halos, labels, badges]) {
      parts.forEach((part, i) => part.setAttribute("opacity", opacity(i)));
    }
    halves.forEach((half, i) =>
      half.setAttribute("opacity", opacity(...data.edges[i >> 1].slice(0, 2))),
    );
    const traced = data.edges.filter(([x, a]) => fade && chosen.has(x) && chosen.has(a));
    trace.setAttribute("d", traced.map(([x, a]) => `M${points[x]}L${points[a]}`).join(""));
    const ring = { r: 1.6 * radius, "stroke-width": 2, "vector-effect": "non-scaling-stroke" };
    const ringed = fade ? [] : nodes.slice(0, 1);
    focus.replaceChildren(
      ...ringed.map((i) => svg("circle", { cx: points[i][0], cy: points[i][1], ...ring })),
    );
  }

  const camera = { x: 0, y: 0, scale: 1, moved: false };

  function place() {
    world.setAttribute("transform", `translate(${camera.x} ${camera.y}) scale(${camera.scale})`);
    lettering.setAttribute("display", camera.scale * fontSize >= 4.5 ? "inline" : "none");
  }

  function frame(nodes) {
    const shown = nodes?.length ? nodes.map((i) => points[i]) : points.length ? points : [[0, 0]];
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
      const values = shown.map((point) => point[axis]);
      return [Math.min(...values) - UNIT, Math.max(...values) + UNIT];
    });
    const { width, height } = root.getBoundingClientRect();
    camera.scale = Math.min(width / (right - left), height / (bottom - top), 1.4) || 1;
    camera.x = (width - camera.scale * (left + right)) / 2;
    camera.y = (height - camera.scale * (top + bottom)) / 2;
    camera.moved = Boolean(nodes?.length);
    place();
  }

  function zoom(factor, x = root.clientWidth / 2, y = root.clientHeight / 2) {
    const ratio = Math.min(8, Math.max(0.01, camera.scale * factor)) / camera.scale;
    Object.assign(camera, {
      x: x + (camera.x - x) * ratio,
      y: y + (camera.y - y) * ratio,
      moved: true,
    });
    camera.scale *= ratio;
    place();
  }

  function pan(dx, dy) {
    Object.assign(camera, { x: camera.x + dx, y: camera.y + dy, moved: true });
    place();
  }

  let drag = null;
  set(root, {
    wheel(event) {
      event.preventDefault();
      const { left, top } = root.getBoundingClientRect();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      zoom(Math.exp(-pixels / 400), event.clientX - left, event.clientY - top);
    },
    pointerdown(event) {
      if (event.button) return;
      drag = { x: event.clientX, y: event.clientY, node: event.target.dataset.node, far: false };
      root.setPointerCapture(event.pointerId);
    },
    pointermove({ clientX: x, clientY: y }) {
      if (!drag || (!drag.far && Math.hypot(x - drag.x, y - drag.y) < 4)) return;
      pan(x - drag.x, y - drag.y);
      Object.assign(drag, { x, y, far: true });
    },
    pointerup() {
      if (drag && !drag.far) onPick(drag.node === undefined ? null : Number(drag.node));
      drag = null;
    },
    pointercancel: () => (drag = null),
  });
  new ResizeObserver(() => camera.moved || frame()).observe(root);

  function save(name, lines) {
    const width = Math.max(root.clientWidth, 640);
    let [x, y] = [12, root.clientHeight + 8];
    const key = legend.map((style) => {
      const needed = 40 + 7 * style.meaning.length;
      if (x + needed > width) [x, y] = [12, y + 20];
      const entry = svg("g", { transform: `translate(${x} ${y})` }, swatch(style));
      x += needed;
      return filled(entry, {}, [svg("text", { x: 24, y: 13 }, style.meaning)]);
    });
    y += 24;
    const rows = lines.flatMap(
      (line) => line.match(RegExp(`\\S.{0,${(width / 7.5) | 0}}(?=\\s|$)`, "g")) ?? [],
    );
    const texts = rows.map((row) => svg("text", { x: 12, y: (y += 18) }, row));
    const picture = svg(
      "svg",
      {
        width,
        height: y + 12,
        viewBox: `0 0 ${width} ${y + 12}`,
        "font-family": FONT,
        "font-size": 12,
      },
      svg("rect", { width, height: y + 12, fill: "#fff" }),
      svg("svg", { width: root.clientWidth, height: root.clientHeight }, world.cloneNode(true)),
      key,
      texts,
    );
    const file = new Blob([new XMLSerializer().serializeToString(picture)], {
      type: "image/svg+xml",
    });
    const link = html("a", { href: URL.createObjectURL(file), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  }

  return { paint, highlight, frame, zoom, save };
}
