// The controls and the captions of a game. `onPlay` takes the choices that stay, the new ones, and
// whether coins made these.
import { byId, counted, data, html, listing, set, withCommas } from "./dom.js";
import { closingTime, run, valueText } from "./formula.js";
import { lossText } from "./proofs.js";

const LONGEST_COUNT = 40; // bits; a larger count is written as a power of 2

const RULE =
  "A square needs an odd number of 1s on its unassigned circles if it has a filled corner, " +
  "and an even number if not.";
const HINT =
  "The variables marked “missed by BP” are fixed; click one to see why. Belief Propagation (BP) " +
  "only sees what unit clauses force.";
const NO_HINT = "No variable is fixed at the moment, so your next choice is safe.";

const isWon = (game) => game.lostAt === null && !game.open.length;
export const beatsRun = (game) => isWon(game) && run.lostAt && !game.coinsFrom;

function statusOf(game) {
  const { lostAt, freedom } = game;
  if (lostAt !== null) return ["No solution is left"];
  if (isWon(game)) return [`${game.coinsFrom ? "The coins" : "You"} have found a solution`];
  if (freedom > LONGEST_COUNT) return ["2", html("sup", {}, freedom), " solutions are left"];
  return [freedom ? `${withCommas(2 ** freedom)} solutions are left` : "1 solution is left"];
}

// What the last move did.
function moveText(game) {
  const t = game.choices.length;
  const values = game.trail.filter((x) => game.times[x] === t).map((x) => valueText(game, x));
  if (t) return `The choice ${values[0]} forces ${listing(values.slice(1)) || "nothing"}.`;
  if (values.length) return `Unit clauses force ${listing(values)}.`;
  return "Satisfy every clause (square) by giving each variable (circle) a value.";
}

function verdictOf({ lucky }) {
  if (!lucky.length) return "The win was safe: it took no risky choice.";
  return `The win was lucky: it took ${counted(lucky.length, "risky choice")}.`;
}

export function captionOf(game) {
  if (isWon(game)) return verdictOf(game);
  const { choices, violated, open, lostAt, lucky } = game;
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
  return lucky.includes(x) ? `${first} That is luck: ${data.names[x]} was already fixed.` : first;
}

// The line below the caption.
function adviceOf({ game, hints }) {
  if (!game.open.length) return data.odds;
  if (game.lostAt)
    return "You can play on, undo your moves, or try the other value of the fatal choice.";
  if (!hints || game.lostAt === 0) return RULE;
  return game.fixed.length ? HINT : NO_HINT;
}

export const inPython = ({ choices }) =>
  [
    "# G is the formula of this page.\nstate = xs.Decimation(G)",
    ...choices.map(([x, value]) => `state.assign(${data.python[x]}, ${value})`),
  ].join("\n");

export function createGame({ state, onPlay, onNode, onHints }) {
  // With no node selected, the buttons offer the first variable that has no value.
  const offered = () => state.node ?? state.game.open[0];
  const canChoose = () => state.game.open.includes(offered());
  const toss = (x) => [x, Math.floor(2 * Math.random())];

  function choose(value) {
    if (canChoose()) onPlay(state.game.choices, [[offered(), value]]);
  }

  function step(direction) {
    const { open } = state.game;
    const at = Math.max(-1, open.indexOf(state.node) + direction);
    if (open.length) onNode(open.at(at % open.length));
  }

  // By the id of its button: the key of an action, and what it does.
  const actions = {
    previous: ["ArrowLeft", () => step(-1)],
    next: ["ArrowRight", () => step(1)],
    zero: ["0", () => choose(0)],
    one: ["1", () => choose(1)],
    undo: ["u", () => onPlay(state.game.choices.slice(0, -1), [])],
    again: ["Home", () => onPlay([], [])],
    coins: ["End", () => onPlay(state.game.choices, state.game.open.map(toss), true)],
    hints: ["h", onHints],
  };
  for (const [id, [, click]] of Object.entries(actions)) set(byId(id), { click });

  // A button that cannot act is greyed and not disabled, so that it keeps the keyboard's focus.
  function enable(ids, isOn) {
    for (const id of ids) set(byId(id), { "aria-disabled": !isOn });
  }

  function show() {
    const { game, hints } = state;
    byId("status").replaceChildren(...statusOf(game));
    byId("status").classList.toggle("lost", game.lostAt !== null);
    byId("risks").textContent = `Risky choices made: ${game.risky.length}`;
    byId("news").textContent = captionOf(game);
    byId("advice").textContent = adviceOf(state);
    for (const [value, id] of ["zero", "one"].entries()) {
      byId(id).textContent = canChoose() ? `${data.labels[offered()]} = ${value}` : value;
    }
    enable(["zero", "one"], canChoose());
    enable(["undo", "again"], game.choices.length);
    enable(["previous", "next", "coins"], game.open.length);
    set(byId("hints"), { "aria-pressed": hints });
  }

  return { show, offered, keys: Object.fromEntries(Object.values(actions)) };
}
