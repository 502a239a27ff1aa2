// The page's formula and its run. Nodes are numbers, with the variables first.
//
// The run and a game are both records: for each variable they give the time, the step and the
// value of its assignment, and the clause that forced it. That is null for a free choice, and
// negative if the page leaves the clause out.
import { data, events, range } from "./dom.js";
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

const lost = events.find(({ kind }) => kind === "fatal");
export const run = {
  ...data.run,
  unit: "iteration",
  events,
  // A game that is given all these repeats the run, since it skips those that are forced.
  choices: range(variableCount)
    .sort((x, y) => data.run.steps[x] - data.run.steps[y])
    .map((x) => [x, data.run.values[x], "run"]),
  lostAt: lost?.t ?? null,
  fatal: lost?.node ?? null,
  lucky: events.filter(({ kind }) => kind === "lucky").map(({ node }) => node),
};

// The run with all that BP knows set at once. For BPGD that is UCP's run with the same coins.
export const propagated = { ...run, ...data.propagated };

export const isLostAt = (record, t) => record.lostAt !== null && record.lostAt <= t;

// Whether a variable is fixed before the run visits it, once the first t variables are set.
export const isFixedAt = (x, t) => data.exact[x] <= t && t < data.visits[x];
export const becomesFixed = (x) => isFixedAt(x, data.exact[x]);

// A choice is [variable, value, source]. Its source is "run" or "coin" if the player did not make
// it, and "proof" if the player had read why the variable is fixed, and so risked nothing.
export function gameOf(choices) {
  const game = playGame(variableCount, clauses, choices);
  const from = (source) => game.choices.filter((choice) => choice[2] === source).map(([x]) => x);
  const fatal = game.choices[game.lostAt - 1]?.[0] ?? null;
  const proven = from("proof").filter((x) => x !== fatal);
  const risky = game.risky.filter((x) => !proven.includes(x));
  return {
    ...game,
    unit: "move",
    events: [],
    fatal,
    proven,
    risky,
    lucky: risky.filter((x) => game.times[x] < (game.lostAt ?? Infinity)),
    usedCoins: from("coin").length > 0,
    isPlayed: from("run").length < game.choices.length,
    proofsRead: new Set(),
  };
}

export const choicesUpTo = (record, t) => record.choices.filter(([x]) => record.times[x] <= t);

// The place on the timeline that is nearest to an iteration.
export function stopNear(t) {
  const after = data.times.findIndex((time) => time >= t);
  if (after < 0) return data.times.length - 1;
  return after && t - data.times[after - 1] < data.times[after] - t ? after - 1 : after;
}
