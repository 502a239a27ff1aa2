// What the main pane can show. Each is a plan: nodes, edges, their positions and their bends.
import { arrange, LONGEST_CIRCLE, MOST_ROUTED, ringPoints, route } from "./arrange.js";
import { byId, data, range, rem } from "./dom.js";
import { edgesAt, isVariable, restOf } from "./formula.js";
import { NO_HALO, roles } from "./scenes.js";

const MOST_LEGIBLE = 70; // a view with at most so many nodes opens whole
const OPENING = 40; // a larger one opens with so many
const MOST_DRAWN = 1000; // clauses

export const wholePlan = data.whole && {
  nodes: range(data.names.length),
  edges: range(data.edges.length),
  ...data.whole,
};

export const canShowAll = (focus) =>
  focus?.size <= MOST_DRAWN && focus.clauses.length === focus.size;

// The first clauses of a view, which are few enough to be read.
function opening({ clauses, size }, edgesOf) {
  const variables = new Set();
  const totals = clauses.map((a, i) => {
    for (const edge of edgesOf(a)) variables.add(data.edges[edge][0]);
    return variables.size + i + 1;
  });
  if (totals[size - 1] <= MOST_LEGIBLE) return clauses;
  return clauses.filter((_, i) => i === 0 || totals[i] <= OPENING);
}

export function planOf(focus, all) {
  const { known, subject } = focus;
  const edgesOf = (a) => edgesAt[a].filter((edge) => known?.(data.edges[edge][0]) === undefined);
  const first = opening(focus, edgesOf);
  const clauses = all ? focus.clauses : first;
  const ring = clauses.length === focus.size && focus.ring;
  const edges = clauses.flatMap(edgesOf);
  const variables = edges.map((edge) => data.edges[edge][0]);
  const nodes = ring || [...new Set([subject ?? clauses[0], ...clauses, ...variables])];
  const place = new Map(nodes.map((node, i) => [node, i]));
  const ends = edges.map((edge) => data.edges[edge].slice(0, 2).map((node) => place.get(node)));
  // The legend takes about four lines of the pane.
  const shape = byId("pane").clientWidth / (byId("pane").clientHeight - 5 * rem());
  const aspect = Math.min(2.5, Math.max(0.5, shape || 1)); // beyond these, a layout gets tangled
  const points = ring ? ringPoints(nodes.length, aspect) : arrange(nodes.length, ends, aspect);
  const routed = nodes.length <= MOST_ROUTED ? edges : [];
  return {
    nodes,
    edges,
    points,
    bends: Object.fromEntries(routed.map((edge, i) => [edge, route(points, ...ends[i])])),
    subject,
    stretches: !ring,
    opening: first.length < focus.size && first.length,
    middle: ring && nodes.length <= LONGEST_CIRCLE ? "0 = 1" : "",
    proof: known && proofScene(focus, clauses.length < focus.size ? variables : []),
  };
}

// `drawn` has a variable for each edge of a picture that shows only a part of its proof.
function proofScene({ known, usualStyles, styles = {}, halos = {}, forced = {} }, drawn) {
  const beyond = new Set();
  // A variable that is drawn an odd number of times does not cancel within the picture.
  for (const x of drawn) {
    if (beyond.has(x)) beyond.delete(x);
    else beyond.add(x);
  }
  const usual = (node) => (isVariable(node) ? usualStyles.variable : usualStyles.clause);
  const forces = ([x, a]) => forced[a] === x;
  return {
    node: (i) => styles[i] ?? (beyond.has(i) ? roles.CANCELS_BEYOND : usual(i)),
    halo: (i) => halos[i] ?? NO_HALO,
    half: (edge) => (forces(data.edges[edge]) ? roles.FORCES : usualStyles.edge),
    rhs: (a) => restOf(a, known).rhs,
  };
}
