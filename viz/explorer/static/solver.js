// Unit propagation and Gaussian elimination over GF(2), without the DOM or the page's data.
// The variables are 0, ..., n - 1. An equation is { node, variables, rhs }, where `node` names it.

// What is left of an equation. `known` gives a variable's value, or undefined.
export function reduced({ node, variables, rhs }, known) {
  return {
    node,
    variables: variables.filter((x) => known(x) === undefined),
    rhs: variables.reduce((sum, x) => sum ^ (known(x) ?? 0), rhs),
  };
}

// Make the choices [variable, value] in turn, and follow the unit clauses as xs.Decimation does.
// A choice is skipped if its variable has a value by then. The record gives for each variable its
// value, the clause that forced it, its step, and as its time the number of choices up to then.
function propagate(n, clauses, wanted) {
  const values = [];
  const reasons = [];
  const steps = Array(n).fill(Infinity);
  const times = Array(n).fill(Infinity);
  const choices = [];
  const trail = []; // the variables in the order in which they are set
  const violated = [];
  const rest = clauses.map((clause) => ({ ...clause, left: new Set(clause.variables) }));
  const clausesOf = Array.from({ length: n }, () => []);
  const units = [];

  function inspect(clause) {
    if (clause.left.size === 1) units.push(clause);
    if (clause.left.size === 0 && clause.rhs) violated.push(clause.node);
  }

  function assign(x, value, reason) {
    trail.push(x);
    values[x] = value;
    reasons[x] = reason;
    steps[x] = trail.length;
    times[x] = choices.length;
    for (const clause of clausesOf[x]) {
      clause.left.delete(x);
      clause.rhs ^= value;
      inspect(clause);
    }
  }

  function followUnits() {
    while (units.length) {
      const unit = units.shift();
      const [x] = unit.left;
      if (x === undefined) continue;
      // Where unit clauses disagree, the variable takes 0.
      const forZero = clausesOf[x].find(({ left, rhs }) => left.size === 1 && !rhs);
      const reason = unit.rhs === 1 && forZero ? forZero : unit;
      assign(x, reason.rhs, reason.node);
    }
  }

  for (const clause of rest) {
    for (const x of clause.variables) clausesOf[x].push(clause);
    inspect(clause);
  }
  followUnits();
  for (const choice of wanted) {
    const [x, value] = choice;
    if (values[x] !== undefined) continue;
    choices.push(choice);
    assign(x, value, null);
    followUnits();
  }
  return { times, steps, values, reasons, choices, trail, violated };
}

// A row of bits is stored in words of 32.
const wordOf = (bit) => bit >> 5;
const maskOf = (bit) => 1 << (bit & 31);
const bitAt = (row, bit) => (row[wordOf(bit)] & maskOf(bit) ? 1 : 0);

function flip(row, bit) {
  row[wordOf(bit)] ^= maskOf(bit);
}

// Gives the equations that are `independent` of the earlier ones, the first `contradiction`, and
// `implied(x)` for a variable that is fixed. The last two are sums { equations, rhs } from which no
// equation can be dropped. A contradiction ends with the first equation that earlier ones refute.
export function eliminate(n, equations) {
  // A row has a bit for each variable, then one for the right-hand side, and then one for each
  // independent equation, which says whether that equation is part of the sum.
  const rhsBit = n;
  const partBit = (i) => n + 1 + i;
  const pivots = []; // rows, by their first variable
  const independent = [];

  // Add pivots to the equation until it has no variable left, or its `first` has no pivot.
  function reduce({ variables, rhs }) {
    const row = new Int32Array(wordOf(partBit(n)) + 1);
    for (const x of variables) flip(row, x);
    if (rhs) flip(row, rhsBit);
    for (let x = 0; x < n; x++) {
      if (!bitAt(row, x)) continue;
      const pivot = pivots[x];
      if (!pivot) return { row, first: x };
      for (let word = wordOf(x); word < row.length; word++) row[word] ^= pivot[word];
    }
    return { row, first: null };
  }

  const partsOf = (row) => independent.filter((_, i) => bitAt(row, partBit(i)));

  let contradiction = null;
  for (const equation of equations) {
    const { row, first } = reduce(equation);
    if (first !== null) {
      flip(row, partBit(independent.length));
      independent.push(equation);
      pivots[first] = row;
    } else if (bitAt(row, rhsBit)) {
      contradiction ??= { equations: [...partsOf(row), equation], rhs: 1 };
    }
  }

  function implied(x) {
    const { row, first } = reduce({ variables: [x], rhs: 0 });
    return first === null ? { equations: partsOf(row), rhs: bitAt(row, rhsBit) } : null;
  }

  return { independent, contradiction, implied };
}

// The record of a game. Unless it is lost, 2 ** freedom solutions are left, and `fixed` lists the
// open variables on which they agree. `risky` lists the variables that were already fixed when
// they were chosen, and `lostAt` counts the choices up to the fatal one.
export function playGame(n, clauses, wanted) {
  const record = propagate(n, clauses, wanted);
  const chosen = record.choices.map(([x, rhs], i) => ({ variables: [x], rhs, move: i + 1 }));
  const { independent, contradiction, implied } = eliminate(n, [...clauses, ...chosen]);
  const open = [...record.times.keys()].filter((x) => record.values[x] === undefined);
  const dependent = chosen.filter((choice) => !independent.includes(choice));
  return {
    ...record,
    open,
    freedom: n - independent.length,
    risky: dependent.flatMap(({ variables }) => variables),
    lostAt: contradiction && (contradiction.equations.at(-1).move ?? 0),
    fixed: contradiction ? [] : open.filter(implied),
  };
}
