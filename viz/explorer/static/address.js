// The address holds what is shown: #t=9&view=bp&focus=fixed:x8&node=a3 for the run, and
// #choices=x3:1,x7:0&hints=1 for a game. A choice can name its source, as in x7:0:coin.
import { data, listing } from "./dom.js";
import { canShowAll } from "./focus.js";
import { gameOf, isVariable, run, stopNear } from "./formula.js";
import { focusOn } from "./proofs.js";

// Other words for a kind of proof: the API's, and those of earlier releases.
const SYNONYMS = { null: "fixed", cycle: "toxic", violated: "conflict" };

// A name is followed by its node's number if two print alike, as 1 and "1" do, or if it loses its
// commas, which separate the choices.
function addressOf(node) {
  const name = data.names[node].replaceAll(",", "");
  return encodeURIComponent(data.names.indexOf(name) === node ? name : `${name}~${node}`);
}

function nodeAt(address) {
  const byName = data.names.indexOf(address);
  const node = byName < 0 ? Number(/~(\d+)$/.exec(address)?.[1]) : byName;
  return node < data.names.length ? node : null;
}

// The game, and the choices of the address that it cannot make.
function gameAt(address) {
  const parts = address.split(",").filter(Boolean);
  const choices = parts.map((part) => {
    const [, name, value, source] = /^(.*):([01])(?::(run|coin|proof))?$/s.exec(part) ?? [];
    return [nodeAt(name), Number(value), source];
  });
  const possible = choices.filter(([x]) => x !== null && isVariable(x));
  const game = gameOf(possible);
  const isMade = ([x, value]) => game.values[x] === value;
  return { ...game, refused: parts.filter((_, i) => !isMade(choices[i])) };
}

function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const asksForRun = fields.has("t") || fields.has("focus");
  const choices = fields.get("choices") ?? (data.startsInGame && !asksForRun ? "" : null);
  const game = data.python && choices !== null ? gameAt(choices) : null;
  const [word, key] = (fields.get("focus") ?? "").split(/:(.*)/s);
  const kind = SYNONYMS[word] ?? word;
  const focus = focusOn(game ?? run, kind, kind === "toxic" ? Number(key) : nodeAt(key));
  const view = fields.get("view");
  const refused = [...(game?.refused ?? [])];
  if (kind && !focus) refused.push(`the proof ${fields.get("focus")}`);
  const node = nodeAt(fields.get("node"));
  if (fields.has("node") && node === null) refused.push(`the node ${fields.get("node")}`);
  return {
    notice: refused.length
      ? `The address asks for ${listing(refused)}, which this page cannot show.`
      : "",
    game,
    hints: fields.has("hints"),
    stop: stopNear(game ? 0 : (focus?.t ?? (Number(fields.get("t")) || 0))),
    view: Object.hasOwn(data.views, view) ? view : data.view,
    focus,
    all: fields.has("all") && canShowAll(focus),
    node,
  };
}

const choiceAddress = ([x, value, source]) =>
  `${addressOf(x)}:${value}${source ? `:${source}` : ""}`;

function hashOf({ game, hints, stop, view, focus, all, node }) {
  const fields = game
    ? [`choices=${game.choices.map(choiceAddress)}`]
    : [`t=${data.times[stop]}`, `view=${view}`];
  if (game && hints) fields.push("hints=1");
  if (focus?.kind === "fatal") fields.push("focus=fatal");
  else if (focus?.kind === "toxic") fields.push(`focus=toxic:${focus.t}`);
  else if (focus) fields.push(`focus=${focus.kind}:${addressOf(focus.subject)}`);
  if (all) fields.push("all=1");
  if (node !== null) fields.push(`node=${addressOf(node)}`);
  return `#${fields.join("&")}`;
}

export function createAddress(onChange) {
  let timer = null;
  let pending = null; // the address that waits for the timer

  function flush() {
    clearTimeout(timer);
    if (pending !== null) history.replaceState(null, "", pending);
    timer = null;
    pending = null;
  }

  // The browser's back button undoes a step.
  function write(state, isStep) {
    if (location.protocol === "about:") return; // a notebook's frame has no address of its own
    if (isStep) {
      flush();
      history.pushState(null, "", hashOf(state));
    } else if (timer === null) {
      history.replaceState(null, "", hashOf(state));
      timer = setTimeout(flush, 700); // milliseconds; browsers refuse frequent changes
    } else {
      pending = hashOf(state);
    }
  }

  addEventListener("popstate", () => {
    pending = null;
    onChange(readAddress());
  });
  return { read: readAddress, write };
}
