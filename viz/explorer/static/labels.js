// The size and place of each node's label: inside its marker if it fits, and otherwise beside it.
const WIDEST_INSIDE = 2.9; // font sizes

// One long name goes outside and leaves the others as they are.
function labelSizes(widths) {
  const short = widths.filter((width) => width <= WIDEST_INSIDE);
  const widest = short.reduce((most, width) => Math.max(most, width), 2);
  const usual = [...widths].sort((a, b) => a - b)[Math.floor(0.9 * widths.length)];
  return widths.map((width) =>
    width <= WIDEST_INSIDE && short.length >= 0.7 * widths.length
      ? { inside: true, size: (1.62 * RADIUS) / widest }
      : { inside: false, size: Math.min(0.88 * RADIUS, (0.88 * UNIT) / Math.max(width, usual)) },
  );
}

// Each label gets a box, as its centre and half its sides. `lines` are the routes of the edges.
function placeLabels(texts, points, lines) {
  const widths = texts.map(textWidth);
  const labels = labelSizes(widths).map((label, i) => {
    const half = [(widths[i] * label.size) / 2, 0.5 * label.size];
    return { ...label, half, centre: points[i] };
  });
  const isCareful = points.length <= MOST_ROUTED && labels.some(({ inside }) => !inside);
  const obstacles = isCareful ? obstaclesOf(points, lines) : [];
  labels.forEach((label, i) => {
    if (label.inside) return;
    const near = obstacles.filter(({ centre }) => distance(centre, points[i]) < 2.5 * UNIT);
    const places = range(isCareful ? 16 : 1).map((k) => beside(points[i], label.half, k));
    const costs = places.map((centre, k) => {
      const met = near.filter((box) => box.centre !== points[i] && overlap(box, centre, label));
      // Below is best, and the upper right belongs to the badge.
      return met.reduce((sum, { cost }) => sum + cost, k >= 5 && k <= 7 ? 12 : k ? 0.5 : 0);
    });
    label.centre = places[costs.indexOf(Math.min(...costs))];
    if (!isCareful) return;
    const padded = label.half.map((half) => half + 0.5 * label.size);
    obstacles.push({ ...label, cost: 40 }, { ...label, half: padded, cost: 4 });
  });
  return labels;
}

// The k-th of 16 places around a node, starting below it and turning to the right.
function beside([x, y], [halfWidth, halfHeight], k) {
  const [dx, dy] = [Math.sin((k * Math.PI) / 8), Math.cos((k * Math.PI) / 8)];
  const outwards = (share) => Math.max(-1, Math.min(1, 1.6 * share));
  return [
    x + 0.92 * REACH * dx + halfWidth * outwards(dx),
    y + 0.92 * REACH * dy + halfHeight * outwards(dy),
  ];
}

const overlap = (box, centre, { half }) =>
  [0, 1].every((axis) => Math.abs(box.centre[axis] - centre[axis]) < box.half[axis] + half[axis]);

// A label should keep away from other nodes, or it would seem to be theirs.
function obstaclesOf(points, lines) {
  const dots = lines.slice(0, 1000).flatMap((line) =>
    line.slice(1).flatMap((to, i) => {
      const steps = Math.min(60, Math.ceil(distance(line[i], to) / (0.12 * UNIT)));
      return range(steps).map((step) => between(line[i], to, step / steps));
    }),
  );
  return [
    ...dots.map((centre) => ({ centre, half: [LINE, LINE], cost: 2 })),
    ...points.map((centre) => ({ centre, half: [RADIUS, RADIUS], cost: 40 })),
    ...points.map((centre) => ({ centre, half: [1.9 * RADIUS, 1.9 * RADIUS], cost: 3 })),
  ];
}
