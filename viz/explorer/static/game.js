// The controls and the captions of a game. `onPlay` takes the choices that stay and the new ones.
import { byId, counted, data, listing, set, withCommas, withPowers } from "./dom.js";
import { closingTime, run, valueText } from "./formula.js";
import { lossText } from "./proofs.js";

const LONGEST_COUNT = 40; // bits; a larger count is written as a power of 2

const RULE =
  "A square needs an odd number of 1s on its unassigned circles if it has a filled corner, " +
  "and an even number if not.";
const HINT =
  "A variable without a red ring is safe. One with a ring is fixed: click it to see why. " +
  "Belief Propagation (BP) misses it, because no unit clause forces it.";
const ALL_FIXED = "Every variable is fixed, so every choice that is left is risky.";
const NO_HINT = "No variable is fixed at the moment, so your next choice is safe.";

const isWon = (game) => game.lostAt === null && !game.open.length;
export const beatsRun = (game) => isWon(game) && run.lostAt && !game.usedCoins;

function statusOf(game) {
  const { lostAt, freedom } = game;
  if (lostAt !== null) return "No solution is left";
  if (isWon(game) && !game.isPlayed) return "Every clause is satisfied already";
  if (isWon(game)) return `${game.usedCoins ? "The coins" : "You"} have found a solution`;
  const count = freedom > LONGEST_COUNT ? `2^${freedom}` : withCommas(2 ** freedom);
  return freedom ? `${count} solutions are left` : "1 solution is left";
}

// What the last move did.
function moveText(game) {
  const t = game.choices.length;
  const values = game.trail.filter((x) => game.times[x] === t).map((x) => valueText(game, x));
  if (t) return `The choice ${values[0]} forces ${listing(values.slice(1)) || "nothing"}.`;
  if (values.length) return `Unit clauses force ${listing(values)}.`;
  return "Satisfy every clause (square) by giving each variable (circle) a value.";
}

function verdictOf({ lucky, isPlayed, choices }) {
  if (!choices.length) return "Unit clauses force every variable, so there is nothing to choose.";
  if (!isPlayed) return "The run has made every choice. Undo some, or start again.";
  if (!lucky.length) return "The win was safe: it took no risky choice.";
  return `The win was lucky: it took ${counted(lucky.length, "risky choice")}.`;
}

export function captionOf(game) {
  if (isWon(game)) return verdictOf(game);
  const { choices, violated, open, lostAt, lucky, proven } = game;
  const t = choices.length;
  const names = (nodes) => listing(nodes.map((node) => data.names[node]));
  const conflicts = t ? violated.filter((a) => closingTime(game, a) === t) : [];
  const move = moveText(game);
  if (conflicts.length) return `${move} Conflict: this violates ${names(conflicts)}.`;
  // Before the first move and after the last, the cause of a loss matters more than the move.
  const first = lostAt !== null && !(t && open.length) ? `${lossText(game)}.` : move;
  if (violated.length) return `${first} Violated: ${names(violated)}.`;
  if (t && lostAt === t) return `${first} It is fatal, though no clause is violated yet.`;
  const [x] = choices.at(-1) ?? [];
  if (proven.includes(x)) return `${first} You had the proof, so it was no risk.`;
  return lucky.includes(x) ? `${first} That is luck: ${data.names[x]} was already fixed.` : first;
}

// The line below the caption.
function adviceOf({ game, hints }) {
  if (!game.open.length) return data.odds;
  if (game.lostAt)
    return "You can play on, undo your moves, or try the other value of the fatal choice.";
  if (game.fixed.length === game.open.length) {
    return hints ? `${ALL_FIXED} Click one for the proof of its value.` : ALL_FIXED;
  }
  if (!hints || game.lostAt === 0) return RULE;
  return game.fixed.length ? HINT : NO_HINT;
}

export const inPython = ({ choices }) =>
  [
    data.python.start,
    ...choices.map(([x, value]) => `state.assign(${data.python.variables[x]}, ${value})`),
  ].join("\n");

export function createGame({ state, onPlay, onUndo, onNode, onHints }) {
  // The buttons set the selected node, or else one that is in the picture. Hints make it a safe one.
  function offered() {
    const { node, focus, game, hints } = state;
    if (node !== null || focus) return node ?? focus.subject;
    return game.open.find((x) => !(hints && game.fixed.includes(x))) ?? game.open[0];
  }

  const canChoose = () => state.game.open.includes(offered());
  const toss = (x) => [x, Math.floor(2 * Math.random()), "coin"];

  function choose(value) {
    const { choices, proofsRead } = state.game;
    onPlay(choices, [[offered(), value, proofsRead.has(offered()) && "proof"]]);
  }

  function step(direction) {
    const { open } = state.game;
    const at = Math.max(-1, open.indexOf(state.node) + direction);
    onNode(open.at(at % open.length));
  }

  // By the id of its button: the key of an action, and what it does.
  const actions = {
    previous: ["ArrowLeft", () => step(-1)],
    next: ["ArrowRight", () => step(1)],
    zero: ["0", () => choose(0)],
    one: ["1", () => choose(1)],
    undo: ["u", onUndo],
    again: ["Home", () => onPlay([], [])],
    coins: ["End", () => onPlay(state.game.choices, state.game.open.map(toss))],
    hints: ["h", onHints],
  };
  const keys = {};
  for (const [id, [key, act]] of Object.entries(actions)) {
    keys[key] = () => byId(id).ariaDisabled !== "true" && act();
    set(byId(id), { click: keys[key] });
  }

  // A button that cannot act is greyed and not disabled, so that it keeps the keyboard's focus.
  function enable(ids, isOn) {
    for (const id of ids) set(byId(id), { "aria-disabled": !isOn });
  }

  function show() {
    const { game, hints } = state;
    byId("status").replaceChildren(...withPowers(statusOf(game)));
    byId("status").classList.toggle("lost", game.lostAt !== null);
    byId("risks").textContent = `Risky choices made: ${game.risky.length}`;
    byId("news").textContent = captionOf(game);
    byId("advice").replaceChildren(...withPowers(adviceOf(state)));
    for (const [value, id] of ["zero", "one"].entries()) {
      byId(id).textContent = canChoose() ? `${data.labels[offered()]} = ${value}` : value;
    }
    enable(["zero", "one"], canChoose());
    enable(["undo"], game.choices.length || game.before);
    enable(["again"], game.choices.length);
    enable(["previous", "next", "coins"], game.open.length);
    set(byId("hints"), { "aria-pressed": hints });
  }

  return { show, offered: () => (canChoose() ? offered() : null), keys };
}
