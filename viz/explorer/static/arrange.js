// Positions for a focused view. The page finds its proofs on demand, so Python cannot lay them out.
// As in the whole graph, lengths are in units of which no two nodes are less apart.
import { data, range } from "./dom.js";
import { between, distance, nearestOnSegment, spanOf } from "./geometry.js";

const EDGE_LENGTH = 1.35;
const LEAST_DISTANCE = 1.2;
const AREA_PER_NODE = 2.3;
const MOST_RETRIED = 100; // nodes
const TRIES = 6;
const MOST_COMPARED = 400; // edges, in the count of crossings
const MODULUS = 2 ** 31 - 1; // of Park and Miller's random numbers
export const MOST_ROUTED = 300;
export const LONGEST_CIRCLE = 24;

// `aspect` is the pane's width over its height.
export function ringPoints(size, aspect) {
  const points = size <= LONGEST_CIRCLE ? circleOf(size) : rowsOf(size, aspect);
  return points.map(([x, y]) => [EDGE_LENGTH * x, EDGE_LENGTH * y]);
}

// The first point is at the top.
function circleOf(size) {
  const radius = Math.max(size / (2 * Math.PI), 1.2); // 1.2 leaves room for "0 = 1"
  const angles = range(size).map((i) => (2 * Math.PI * i) / size);
  return angles.map((angle) => [radius * Math.sin(angle), -radius * Math.cos(angle)]);
}

// A long cycle runs to and fro in rows, since a circle would leave no room for its labels.
function rowsOf(size, aspect) {
  // The rows come in pairs, so that the last ends at the left, where a column leads back up.
  const pairsThatFit = Math.round(Math.sqrt(size / aspect) / 2);
  const mostPairs = Math.floor(size / 8); // a row has at least four points
  const rows = 2 * Math.max(1, Math.min(mostPairs, pairsThatFit));
  const points = [];
  for (let row = 0; row < rows; row++) {
    const hasSparePoint = row - (row % 2) < size % rows;
    const length = Math.floor(size / rows) - (hasSparePoint ? 0 : 1);
    for (const i of range(length)) points.push([row % 2 ? length - i : 1 + i, row]);
  }
  return [...points, ...range(rows).map((i) => [0, rows - 1 - i])];
}

// Of several layouts, the one with the fewest crossings.
export function arrange(size, edges, aspect) {
  let seed = 1; // the same view looks the same on every visit
  function random() {
    seed = (seed * 48271) % MODULUS;
    return seed / MODULUS;
  }
  const hops = allHops(size, edges);
  const box = [aspect, 1 / aspect].map((ratio) => Math.sqrt(AREA_PER_NODE * size * ratio));
  let best = null;
  let fewest = Infinity;
  for (let tries = size > MOST_RETRIED ? 1 : TRIES; tries && fewest; tries--) {
    const points = relaxed(hops, edges, box, random);
    const count = crossings(points, edges);
    if (count < fewest) {
      best = points;
      fewest = count;
    }
  }
  return best;
}

// The distances in the graph, which is connected.
function allHops(size, edges) {
  const adjacent = range(size).map(() => []);
  for (const [i, j] of edges) {
    adjacent[i].push(j);
    adjacent[j].push(i);
  }
  return range(size).map((start) => {
    const hops = new Int16Array(size).fill(-1);
    const queue = new Set([start]);
    hops[start] = 0;
    for (const i of queue) {
      for (const j of adjacent[i]) {
        if (hops[j] < 0) hops[j] = hops[i] + 1;
        queue.add(j);
      }
    }
    return hops;
  });
}

// Move two points a share of the way to the given distance.
function spring(p, q, length, share) {
  const step = (share * (1 - length / (distance(p, q) || 1e-9))) / 2; // points may coincide
  for (let axis = 0; axis < 2; axis++) {
    const shift = step * (p[axis] - q[axis]);
    p[axis] -= shift;
    q[axis] += shift;
  }
}

// Distances in the plane approach those in the graph by stochastic gradient descent on the stress.
// In the later rounds, nodes also keep away from each other and from foreign edges.
function relaxed(hops, edges, box, random) {
  const points = hops.map(() => [random(), random()]);
  const room = 1.5 * data.sizes.clearance; // more than `route` asks for, so that few edges bend
  const rounds = points.length <= MOST_ROUTED ? 50 : 20; // a round takes quadratic time
  let least = LEAST_DISTANCE;
  for (let round = 0; round <= rounds; round++) {
    // The rate falls geometrically: at first all pairs move freely, and at last hardly any.
    const rate = 200 * 2e-5 ** (round / rounds);
    const isLate = round > rounds / 2;
    // Trees spread far. Pressing them into the shape of the pane gives the labels more room.
    // That starts once the tree has unfolded, gently at first, and ends early so that it settles.
    box.forEach((side, axis) => {
      if (round < 0.2 * rounds || round > 0.9 * rounds) return;
      const factor = Math.min(1, side / spanOf(points, axis, 0.5)) ** (isLate ? 0.7 : 0.2);
      for (const point of points) point[axis] *= factor;
    });
    for (const [i, j] of isLate && points.length <= MOST_ROUTED ? edges : []) {
      for (const point of inTheWay(points, i, j, room)) {
        spring(point, nearestOnSegment(point, points[i], points[j]), room, 0.6);
      }
    }
    points.forEach((p, i) => {
      for (let j = 0; j < i; j++) {
        const q = points[j];
        const count = hops[i][j];
        if (round === rounds) least = Math.min(least, distance(p, q));
        else if (isLate && distance(p, q) < LEAST_DISTANCE) spring(p, q, LEAST_DISTANCE, 1);
        else spring(p, q, EDGE_LENGTH * count, Math.min(1, rate / count ** 2));
      }
    });
  }
  // If two nodes are still too near, all move apart until those are just over one unit apart.
  const shrunk = Math.min(1, least / 1.05);
  return points.map((point) => point.map((at) => at / shrunk));
}

function inTheWay(points, i, j, room) {
  const gap = (point) => distance(point, nearestOnSegment(point, points[i], points[j]));
  return points.filter((point, node) => node !== i && node !== j && gap(point) < room);
}

function crossings(points, edges) {
  const turn = (p, q, r) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  const parts = (p, q, r, s) => turn(p, q, r) * turn(p, q, s) < 0;
  const lines = edges.slice(0, MOST_COMPARED).map(([i, j]) => [points[i], points[j]]);
  let count = 0;
  for (const one of lines) {
    for (const other of lines) count += parts(...one, ...other) && parts(...other, ...one);
  }
  return count;
}

// The points at which an edge bends to skirt the nodes in its way, whose discs never overlap.
export function route(points, i, j) {
  const from = points[i];
  const to = points[j];
  const room = 1.15 * data.sizes.clearance; // the chords between the points cut inside the arc
  const inWay = inTheWay(points, i, j, room);
  const length = distance(from, to);
  const normal = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
  const steps = inWay.length && Math.ceil(length / 0.08); // steps this short look like a curve
  return range(steps).map((step) => {
    const p = between(from, to, step / steps);
    const point = inWay.find((other) => distance(p, other) < room);
    if (!point) return p;
    const across = (point[0] - p[0]) * normal[0] + (point[1] - p[1]) * normal[1];
    const chord = Math.sqrt(room ** 2 - distance(p, point) ** 2 + across ** 2);
    const offset = across > 0 ? across - chord : across + chord;
    return [p[0] + offset * normal[0], p[1] + offset * normal[1]];
  });
}
