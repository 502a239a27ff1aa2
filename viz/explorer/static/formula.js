// Looking up nodes, equations and scenes. Nodes are numbers, with the variables first.
const variableCount = data.variables.length;
const isVariable = (node) => node < variableCount;
const clauseOf = (node) => data.clauses[node - variableCount];
const stageOf = (node, t) => clauseOf(node).stages.findLast(([from]) => from <= t);

const edgesAt = data.names.map(() => []);
data.edges.forEach(([x, a], edge) => [x, a].forEach((node) => edgesAt[node].push(edge)));
const neighbours = (node) => edgesAt[node].map((e) => data.edges[e][isVariable(node) ? 1 : 0]);

const equation = (terms, side) => `${terms.join(" ⊕ ") || 0} = ${side}`;

function signedEquation(a, isLeft, parity) {
  const literal = ([x, , negated]) => (negated ? "¬" : "") + data.names[x];
  const left = edgesAt[a].map((edge) => data.edges[edge]).filter(([x]) => isLeft(x));
  return equation(left.map(literal), parity);
}

const originalEquation = (a) => signedEquation(a, () => true, clauseOf(a).parity);

function reducedEquation(a, isLeft, side) {
  const left = neighbours(a).filter(isLeft);
  return equation(
    left.map((x) => data.names[x]),
    side,
  );
}

// The place on the timeline that is nearest to an iteration.
function stopNear(t) {
  const after = data.times.findIndex((time) => time >= t);
  if (after < 0) return data.times.length - 1;
  return after && t - data.times[after - 1] < data.times[after] - t ? after - 1 : after;
}

// A scene gives the number of the style of each node, halo and half of an edge, and each parity.
const sceneAt = data.whole ? storedScenes() : assignmentScene;

function storedScenes() {
  const size = data.names.length;
  const halvesEnd = 2 * size + 2 * data.edges.length;
  const latest = {};
  return (view, t) => {
    if (!(latest[view]?.t <= t)) {
      latest[view] = { t: -1, flat: new Int16Array(halvesEnd + data.clauses.length).fill(-1) };
    }
    const { flat } = latest[view];
    while (latest[view].t < t) {
      const changes = data.whole.views[view].changes[++latest[view].t];
      for (let i = 0; i < changes.length; i += 2) flat[changes[i]] = changes[i + 1];
    }
    return {
      node: (i) => flat[i],
      halo: (i) => flat[size + i],
      half: (edge, side) => flat[2 * size + 2 * edge + side],
      parity: (a) => flat[halvesEnd + a - variableCount],
    };
  };
}

// Without the whole graph, the page knows the assignment alone.
function assignmentScene(view, t) {
  const { assigned, unassigned, gone, edge: plain } = data.roles;
  const isSet = (x) => data.variables[x].t <= t;
  const variable = (x) => (isSet(x) ? assigned[data.variables[x].value] : unassigned);
  return {
    node: (i) => (isVariable(i) ? variable(i) : stageOf(i, t)[2]),
    halo: () => -1,
    half: (edge) => (isSet(data.edges[edge][0]) ? gone : plain),
    parity: (a) => stageOf(a, t)[3],
  };
}

// The styles that a view has at any time.
function stylesOfView(view) {
  const { assigned, unassigned } = data.roles;
  const used = new Set();
  if (!data.whole) {
    data.clauses.forEach(({ stages }) => stages.forEach((stage) => used.add(stage[2])));
    return new Set([...used, ...assigned, unassigned]);
  }
  const halvesEnd = 2 * data.names.length + 2 * data.edges.length;
  for (const changes of data.whole.views[view].changes) {
    for (let i = 0; i < changes.length; i += 2) {
      if (changes[i] < halvesEnd) used.add(changes[i + 1]);
    }
  }
  return used;
}
