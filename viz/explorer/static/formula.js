// The page's formula and its run. Nodes are numbers, with the variables first.
//
// The run and a game are both records: for each variable they give the time, the step and the
// value of its assignment, and the clause that forced it. That is null for a free choice, and
// negative if the page leaves the clause out.
import { data } from "./dom.js";
import { playGame, reduced } from "./solver.js";

export const variableCount = data.visits.length;
export const isVariable = (node) => node < variableCount;

export const edgesAt = data.names.map(() => []);
data.edges.forEach(([x, a], edge) => {
  edgesAt[x].push(edge);
  edgesAt[a].push(edge);
});
export const neighbours = (node) =>
  edgesAt[node].map((edge) => data.edges[edge][isVariable(node) ? 1 : 0]);

export const clauses = data.rhs.map((rhs, i) => {
  const node = variableCount + i;
  return { node, variables: neighbours(node), rhs };
});
export const restOf = (a, known) => reduced(clauses[a - variableCount], known);

// The values that a record has given by the time t. Other `times` count steps or visits.
export const knownBy =
  (record, t, times = record.times) =>
  (x) =>
    times[x] <= t ? record.values[x] : undefined;

export const closingTime = (record, a) =>
  neighbours(a).reduce((latest, x) => Math.max(latest, record.times[x]), 0);

export const violates = (record, a) =>
  closingTime(record, a) <= data.n && restOf(a, knownBy(record, data.n)).rhs === 1;

// The clause, then those that forced its variables from the time `since` on, and so on.
export function forcingClauses(record, a, since) {
  const chain = new Set([a]);
  for (const clause of chain) {
    for (const x of neighbours(clause)) {
      if (record.times[x] >= since && isHeld(record.reasons[x])) chain.add(record.reasons[x]);
    }
  }
  return [...chain];
}

export const isHeld = (reason) => reason >= variableCount;
export const forcedBy = (record, a) => neighbours(a).find((x) => record.reasons[x] === a);

const sumText = (terms, rhs) => `${terms.join(" ⊕ ") || 0} = ${rhs}`;
export const claimText = (x, value) => sumText([data.names[x]], value);
export const valueText = (record, x) => claimText(x, record.values[x]);

export function equationText({ variables, rhs }) {
  const names = variables.map((x) => data.names[x]);
  return sumText(names, rhs);
}

// A clause as it was written, with its negations.
export function sourceText(a) {
  const edges = edgesAt[a].map((edge) => data.edges[edge]);
  const literals = edges.map(([x, , negated]) => (negated ? "¬" : "") + data.names[x]);
  const parity = edges.reduce((sum, [, , negated]) => sum ^ negated, data.rhs[a - variableCount]);
  return sumText(literals, parity);
}

const lost = data.facts.find(({ kind }) => kind === "fatal");
export const run = {
  ...data.run,
  unit: "iteration",
  facts: data.facts,
  lostAt: lost?.t ?? null,
  fatal: lost?.node ?? null,
  lucky: data.facts.filter(({ kind }) => kind === "lucky").map(({ node }) => node),
};

// Whether a variable is fixed before the run visits it, once the first t variables are set.
export const isFixedAt = (x, t) => data.exact[x] <= t && t < data.visits[x];
export const becomesFixed = (x) => isFixedAt(x, data.exact[x]);

// `coinsFrom` is the first move that a coin made for the player, if any did.
export function gameOf(choices, coinsFrom = null) {
  const game = playGame(variableCount, clauses, choices);
  const fatal = game.choices[game.lostAt - 1]?.[0] ?? null;
  const lucky = game.risky.filter((x) => game.times[x] < (game.lostAt ?? Infinity));
  return { ...game, unit: "move", facts: [], fatal, lucky, coinsFrom };
}

// The choices with which a game repeats a record up to the time t.
export function choicesUpTo(record, t) {
  const variables = [...record.times.keys()].filter((x) => record.times[x] <= t);
  variables.sort((x, y) => record.steps[x] - record.steps[y]);
  return gameOf(variables.map((x) => [x, record.values[x]])).choices;
}

// The place on the timeline that is nearest to an iteration.
export function stopNear(t) {
  const after = data.times.findIndex((time) => time >= t);
  if (after < 0) return data.times.length - 1;
  return after && t - data.times[after - 1] < data.times[after] - t ? after - 1 : after;
}
