// What the main pane can show. Each is a plan: nodes, edges, positions and a scene for each time.
const MOST_NEIGHBOURS = 60;

const wholePlan = data.whole && {
  nodes: range(data.names.length),
  edges: range(data.edges.length),
  ...data.whole,
  scene: sceneAt,
};

// Two nodes may print alike, as 1 and "1" do.
const addressOf = (node) =>
  data.names.indexOf(data.names[node]) === node ? data.names[node] : `${data.names[node]}~${node}`;

function nodeAt(address) {
  const node = data.names.indexOf(address);
  if (node >= 0) return node;
  const number = Number(/~(\d+)$/.exec(address)?.[1]);
  return number < data.names.length && addressOf(number) === address ? number : null;
}

for (const focus of data.focuses) {
  const subject = () => (focus.kind === "cycle" ? focus.subject : addressOf(focus.subject));
  focus.address = focus.kind === "fatal" ? "fatal" : `${focus.kind}:${subject()}`;
}

// The explanation of a null variable, a violated clause or the fatal choice.
const proofOf = (kind, node) =>
  data.focuses.find((focus) => focus.kind === kind && focus.subject === node);

// A long proof opens with its first clauses. If the page holds the rest, all can be drawn.
const canShowAll = (focus) => Boolean(focus?.opening) && focus.clauses.length === focus.size;

function focusAt(address) {
  if (!address?.startsWith("around:")) return data.focuses.find((f) => f.address === address);
  const node = nodeAt(address.slice("around:".length));
  return node === null ? undefined : neighbourhood(node);
}

// Whole clauses, up to two steps from a node, as long as their labels stay legible.
function neighbourhood(subject) {
  const clauses = new Set(isVariable(subject) ? [] : [subject]);
  const variablesOf = (some) => new Set([...some].flatMap(neighbours));
  let inner = isVariable(subject) ? [subject] : neighbours(subject);
  let missing = 0;
  for (let depth = 0; depth < (isVariable(subject) ? 2 : 1); depth++) {
    const grown = new Set([...clauses, ...inner.flatMap(neighbours)]);
    const absent = inner.reduce((sum, x) => sum + data.variables[x].degree - edgesAt[x].length, 0);
    if (depth && (absent || grown.size + variablesOf(grown).size > MOST_NEIGHBOURS)) break;
    let literals = 0;
    for (const a of grown) if ((literals += edgesAt[a].length) <= MOST_ROUTED) clauses.add(a);
    missing = absent + grown.size - clauses.size;
    inner = [...variablesOf(clauses)];
  }
  const count = missing === 1 ? "One clause" : `${withCommas(missing)} clauses`;
  return {
    kind: "around",
    address: `around:${addressOf(subject)}`,
    subject,
    title: `Around ${data.names[subject]}`,
    text: "The outer variables may be in further clauses.",
    clauses: [...clauses],
    left_out: missing ? `${count} next to it ${missing === 1 ? "is" : "are"} left out.` : "",
  };
}

function planOf(focus, all) {
  const known = new Set(focus.known?.flat());
  const clauses = focus.clauses.slice(0, all ? undefined : focus.opening);
  const ring = clauses.length === focus.clauses.length && focus.ring;
  const edges = clauses.flatMap((a) => edgesAt[a]).filter((e) => !known.has(data.edges[e][0]));
  const around = focus.kind === "around" ? [focus.subject] : [];
  const variables = edges.map((edge) => data.edges[edge][0]);
  const nodes = ring || [...new Set([...around, ...clauses, ...variables])];
  const place = new Map(nodes.map((node, i) => [node, i]));
  const ends = edges.map((edge) => data.edges[edge].slice(0, 2).map((node) => place.get(node)));
  // The legend takes about four lines of the pane.
  const shape = byId("pane").clientWidth / (byId("pane").clientHeight - 5 * rem());
  const aspect = Math.min(2.5, Math.max(0.5, shape || 1));
  const points = ring ? ringPoints(nodes.length, aspect) : arrange(nodes.length, ends, aspect);
  const routed = nodes.length <= MOST_ROUTED ? edges : [];
  const bends = Object.fromEntries(routed.map((edge, i) => [edge, route(points, ...ends[i])]));
  const subject = focus.kind === "cycle" ? null : focus.subject;
  const plan = { nodes, edges, points, bends, subject, stretches: !ring };
  if (focus.kind === "around") return { ...plan, scene: sceneAt };
  const middle = ring && ring.length <= LONGEST_OVAL ? "0 = 1" : "";
  return { ...plan, scene: proofScene(focus, all), fixed: true, middle };
}

// The sides of the current equations include the signs, which the picture shows as dashes.
function proofScene(focus, all) {
  const { clauses, sides, looks, styles = {}, halos = {}, forced = {} } = focus;
  const beyond = new Set(all ? [] : focus.open_ends);
  const known = new Set(focus.known?.flat());
  const isNegated = ([x, , negated]) => negated && !known.has(x);
  const signs = (a) => edgesAt[a].filter((edge) => isNegated(data.edges[edge])).length;
  const parities = new Map(clauses.map((a, i) => [a, (Number(sides[i]) + signs(a)) % 2]));
  const usual = (node) => looks[isVariable(node) ? 0 : 1];
  const forces = ([x, a]) => forced[a]?.[0] === x;
  return () => ({
    node: (i) => styles[i] ?? (beyond.has(i) ? data.roles.cancelsBeyond : usual(i)),
    halo: (i) => halos[i] ?? -1,
    half: (edge) => (forces(data.edges[edge]) ? data.roles.forces : looks[2]),
    parity: (a) => parities.get(a),
  });
}
