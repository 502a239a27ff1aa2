// A scene gives the number of the style of each node, halo and half of an edge, and the right-hand
// side of each clause. Python makes the views of a whole run, and the page makes all others.
import { data } from "./dom.js";
import { edgesAt, isVariable, knownBy, restOf, run, variableCount } from "./formula.js";

export const { roles } = data;
export const NO_HALO = -1;

// A flat scene lists the styles of the nodes, halos and halves, and then the right-hand sides.
const nodeCount = data.names.length;
const halvesEnd = 2 * nodeCount + 2 * data.edges.length;
const latest = {}; // of each view

export function sceneAt(view, t) {
  if (!data.whole?.changes[view]) return assignmentScene(run, knownBy(run, t), t);
  if (!(latest[view]?.t <= t)) {
    latest[view] = { t: -1, flat: new Int16Array(halvesEnd + data.rhs.length).fill(NO_HALO) };
  }
  const { flat } = latest[view];
  while (latest[view].t < t) {
    latest[view].t++;
    // The changes are pairs of a place and its new value.
    const changes = data.whole.changes[view][latest[view].t];
    for (let i = 0; i < changes.length; i += 2) flat[changes[i]] = changes[i + 1];
  }
  return {
    node: (i) => flat[i],
    halo: (i) => flat[nodeCount + i],
    half: (edge, side) => flat[2 * nodeCount + 2 * edge + side],
    rhs: (a) => flat[halvesEnd + a - variableCount],
  };
}

// The view that is shown. A game has none, and neither has a page without a picture.
export const viewOf = ({ game, view }) => (!game && data.views[view]) || {};

export function clauseStyle(a, known) {
  const { variables, rhs } = restOf(a, known);
  if (variables.length === 0) return rhs ? roles.VIOLATED : roles.SATISFIED;
  if (variables.length === 1) return roles.UNIT;
  return variables.length === 2 && edgesAt[a].length > 2 ? roles.PAIR : roles.CLAUSE;
}

// The values that are known, with those of the time t picked out.
export function assignmentScene(record, known, t, hints = []) {
  const isSet = (x) => known(x) !== undefined;
  const isNew = (x) => isSet(x) && record.times[x] === t;
  return {
    t,
    node(i) {
      if (!isVariable(i)) return clauseStyle(i, known);
      return isSet(i) ? roles.ASSIGNED[known(i)] : roles.UNASSIGNED;
    },
    halo(i) {
      if (isSet(i) && i === record.fatal) return roles.FATAL;
      if (isSet(i) && record.lucky.includes(i)) return roles.LUCKY;
      if (isNew(i)) return roles.JUST_SET;
      return hints.includes(i) ? roles.MISSED : NO_HALO;
    },
    half(edge) {
      const [x, a] = data.edges[edge];
      if (isNew(x) && record.reasons[x] === a) return roles.FORCES;
      return isSet(x) ? roles.GONE : roles.EDGE;
    },
    rhs: (a) => restOf(a, known).rhs,
  };
}
