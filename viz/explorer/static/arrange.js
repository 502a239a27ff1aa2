// Positions and edge routes for a focused view. There are too many such views to lay them out
// in advance. As in the whole graph, lengths are in units of which no two nodes are less apart.
const EDGE_LENGTH = 1.45;
const LEAST_DISTANCE = 1.3;
const AREA_PER_NODE = 3.2;
const MOST_COMPRESSED = 100; // nodes
const MOST_ROUTED = 300;
const LONGEST_OVAL = 28;

const distance = ([x1, y1], [x2, y2]) => Math.sqrt((x1 - x2) ** 2 + (y1 - y2) ** 2);
const between = ([x1, y1], [x2, y2], s) => [x1 + s * (x2 - x1), y1 + s * (y2 - y1)];

function extent(points, axis, margin) {
  const values = points.length ? points.map((point) => point[axis]) : [0];
  return [
    values.reduce((least, value) => Math.min(least, value)) - margin,
    values.reduce((most, value) => Math.max(most, value)) + margin,
  ];
}

function nearestOnSegment(point, from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy || 1);
  return between(from, to, Math.min(1, Math.max(0, along)));
}

// `aspect` is the pane's width over its height.
function ringPoints(size, aspect) {
  const points = size <= LONGEST_OVAL ? oval(size, size <= 10 ? 1 : aspect) : rowsOf(size, aspect);
  return points.map(([x, y]) => [EDGE_LENGTH * x, EDGE_LENGTH * y]);
}

// Points at equal distances along an ellipse, with the second at the top.
function oval(size, aspect) {
  const width = Math.min(1.8, Math.max(0.6, aspect));
  const angles = range(721).map((i) => (Math.PI * i) / 360);
  const outline = angles.map((angle) => [width * Math.sin(angle), -Math.cos(angle)]);
  let length = 0;
  const travelled = outline.map((point, i) => (length += distance(point, outline[i - 1] ?? point)));
  const scale = Math.max(size / length, 1.2);
  return range(size).map((i) => {
    const at = travelled.findIndex((way) => way >= (((i + size - 1) % size) * length) / size);
    return outline[at].map((coordinate) => scale * coordinate);
  });
}

// A long cycle runs to and fro in rows, since an ellipse would leave no room for its labels.
function rowsOf(size, aspect) {
  const rows = 2 * Math.max(1, Math.min(size >> 3, Math.round(Math.sqrt(size / aspect) / 2)));
  const points = [];
  for (let row = 0; row < rows; row++) {
    const length = Math.floor(size / rows) - 1 + (2 * (row >> 1) < size % rows ? 1 : 0);
    for (const i of range(length)) points.push([1 + (row % 2 ? length - 1 - i : i), row]);
  }
  return [...points, ...range(rows).map((i) => [0, rows - 1 - i])];
}

function arrange(size, edges, aspect) {
  let seed = 1; // the same view looks the same on every visit
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const hops = allHops(size, edges);
  const isSmall = size <= MOST_COMPRESSED;
  const fewestCrossings = (layouts) =>
    layouts
      .map((points) => [crossings(points, edges), points])
      .sort(([one], [other]) => one - other)
      .map(([, points]) => points);
  let tries = range(isSmall ? 12 : 1).map(() => turned(leastStress(hops, random), aspect));
  if (isSmall) {
    const best = fewestCrossings(tries).slice(0, size <= 50 ? 6 : 3);
    tries = fewestCrossings(best.map((points) => compressed(points, edges, aspect)));
  }
  const [points] = tries;
  for (let round = 0; round < 50; round++) {
    if (size <= MOST_ROUTED && round < 30) pushOffEdges(points, edges);
    pushApart(points);
  }
  const scale = Math.max(1, (0.95 * LEAST_DISTANCE) / pushApart(structuredClone(points)));
  return points.map(([x, y]) => [scale * x, scale * y]);
}

// Trees spread far. Pressing them slowly into the shape of the pane gives the labels more room.
function compressed(points, edges, aspect) {
  const box = [aspect, 1 / aspect].map((ratio) => Math.sqrt(AREA_PER_NODE * points.length * ratio));
  for (let round = 0; round < 90; round++) {
    const factors = box.map((side, axis) => {
      const [least, most] = extent(points, axis, 0.5);
      return most - least > side ? 0.96 : 1;
    });
    points = points.map(([x, y]) => [factors[0] * x, factors[1] * y]);
    for (const [i, j] of edges) {
      const pull = 0.15 * Math.max(0, 1 - EDGE_LENGTH / distance(points[i], points[j]));
      const [one, other] = [points[i], points[j]];
      [points[i], points[j]] = [between(one, other, pull), between(other, one, pull)];
    }
    pushOffEdges(points, edges);
    pushApart(points);
  }
  return points;
}

function allHops(size, edges) {
  const adjacent = range(size).map(() => []);
  for (const [i, j] of edges) {
    adjacent[i].push(j);
    adjacent[j].push(i);
  }
  return range(size).map((start) => {
    const hops = new Int16Array(size).fill(-1);
    const queue = [start];
    hops[start] = 0;
    for (const i of queue) {
      for (const j of adjacent[i]) if (hops[j] < 0 && queue.push(j)) hops[j] = hops[i] + 1;
    }
    return hops.map((count) => (count < 0 ? hops[queue.at(-1)] + 2 : count));
  });
}

// Stochastic gradient descent: distances in the plane approach those in the graph.
function leastStress(hops, random) {
  const size = hops.length;
  const [x, y] = [0, 1].map(() => Float64Array.from(hops, random));
  const rounds = size <= MOST_ROUTED ? 30 : 15;
  const widest = Math.max(1, ...hops[0]) ** 2;
  const order = range(size);
  for (let round = 0; round < rounds; round++) {
    const rate = widest * (0.05 / widest) ** (round / (rounds - 1));
    for (let i = size - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [order[i], order[j]] = [order[j], order[i]];
    }
    for (let p = 0; p < size; p++) {
      const i = order[p];
      for (let q = 0; q < p; q++) {
        const j = order[q];
        const wanted = hops[i][j];
        const dx = x[i] - x[j];
        const dy = y[i] - y[j];
        const actual = Math.sqrt(dx * dx + dy * dy) || 1e-9;
        const step = (Math.min(1, rate / (wanted * wanted)) * (1 - wanted / actual)) / 2;
        x[i] -= step * dx;
        y[i] -= step * dy;
        x[j] += step * dx;
        y[j] += step * dy;
      }
    }
  }
  return range(size).map((i) => [EDGE_LENGTH * x[i], EDGE_LENGTH * y[i]]);
}

function crossings(points, edges) {
  const turn = (p, q, r) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  const parts = (p, q, r, s) => turn(p, q, r) * turn(p, q, s) < 0;
  const lines = edges.slice(0, 400).map(([i, j]) => [points[i], points[j]]);
  let count = 0;
  for (const one of lines) {
    for (const other of lines) count += parts(...one, ...other) && parts(...other, ...one);
  }
  return count;
}

// Turn the long side of the layout along that of the pane.
function turned(points, aspect) {
  const mean = (term) => points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const [cx, cy] = [mean(([x]) => x), mean(([, y]) => y)];
  const skew = mean(([x, y]) => 2 * (x - cx) * (y - cy));
  const angle = Math.atan2(skew, mean(([x, y]) => (x - cx) ** 2 - (y - cy) ** 2)) / 2;
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f(aspect < 1 ? angle + Math.PI / 2 : angle));
  return points.map(([x, y]) => [cos * x + sin * y, cos * y - sin * x]);
}

// Gives the least distance that it met.
function pushApart(points) {
  const order = range(points.length).sort((i, j) => points[i][0] - points[j][0]);
  const before = order.map((i) => points[i]);
  let least = LEAST_DISTANCE;
  order.forEach((i, p) => {
    for (let q = p + 1; q < order.length && before[q][0] < before[p][0] + LEAST_DISTANCE; q++) {
      least = Math.min(least, distance(before[p], before[q]));
      const [one, other] = [points[i], points[order[q]]];
      const apart = distance(one, other) || 1e-9;
      if (apart >= LEAST_DISTANCE) continue;
      const step = (0.6 * (apart - LEAST_DISTANCE)) / apart;
      [points[i], points[order[q]]] = [between(one, other, step), between(other, one, step)];
    }
  });
  return least || 1e-3;
}

function pushOffEdges(points, edges) {
  const room = 1.5 * data.sizes.clearance;
  for (const [i, j] of edges.slice(0, 600)) {
    points.forEach((point, node) => {
      if (node === i || node === j) return;
      const foot = nearestOnSegment(point, points[i], points[j]);
      const apart = distance(point, foot) || 1e-9;
      if (apart < room) points[node] = between(point, foot, (0.3 * (apart - room)) / apart);
    });
  }
}

// The points at which an edge bends to miss every other node. A clear edge has none.
function route(points, i, j) {
  const [from, to] = [points[i], points[j]];
  const room = 1.15 * data.sizes.clearance;
  const gap = (point) => distance(point, nearestOnSegment(point, from, to));
  const near = points.filter((point, node) => node !== i && node !== j && gap(point) < 2 + room);
  if (near.every((point) => gap(point) >= room)) return [];

  const length = distance(from, to);
  const normal = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
  const aside = ([x, y], offset) => [x + offset * normal[0], y + offset * normal[1]];
  const steps = Math.ceil(length / 0.08);
  const shares = range(steps - 1).map((step) => (step + 1) / steps);
  for (const height of range(16).map((k) => (k % 2 ? -1 : 1) * 0.2 * (1 + (k >> 1)))) {
    const arc = shares.map((s) => aside(between(from, to, s), 4 * height * s * (1 - s)));
    if (arc.every((p) => near.every((point) => distance(p, point) >= room))) return arc;
  }
  // No arc is clear, so skirt each node in the way. Their discs never overlap.
  return shares.map((s) => {
    const p = between(from, to, s);
    const point = near.find((other) => distance(p, other) < room);
    if (!point) return p;
    const across = (point[0] - p[0]) * normal[0] + (point[1] - p[1]) * normal[1];
    const chord = Math.sqrt(room ** 2 - distance(p, point) ** 2 + across ** 2);
    return aside(p, across > 0 ? across - chord : across + chord);
  });
}
