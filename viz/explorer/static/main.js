// The page's state, and the controls that change it. It shows the run, or else the reader's game.
import { createAddress } from "./address.js";
import { createChart } from "./chart.js";
import { createDetails } from "./details.js";
import { byId, darkMode, data, events, html, set, theme, views, withCommas } from "./dom.js";
import { canShowAll, planOf, wholePlan } from "./focus.js";
import { forestPlan } from "./forest.js";
import { choicesUpTo, closingTime, gameOf, knownBy, run, stopNear } from "./formula.js";
import { captionOf, createGame } from "./game.js";
import { createGraph } from "./graph.js";
import { focusOn } from "./proofs.js";
import { assignmentScene, roles, sceneAt, viewOf } from "./scenes.js";
import { createTimeline } from "./timeline.js";

// A propagation is shown in at most so many frames, each of so many milliseconds.
const MOST_FRAMES = 10;
const FRAME = 130;
const BEFORE_PROOF = 5 * FRAME; // the time to see a conflict before its proof opens
const ZOOM_STEP = 1.4;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

const state = {
  notice: "",
  game: null,
  hints: false,
  stop: 0,
  view: "",
  focus: null,
  all: false,
  node: null,
};
const current = () => state.game ?? run;
const now = () => state.game?.choices.length ?? data.times[state.stop];
let plan = wholePlan;
let stopBefore = null; // where the timeline stood when a node's proof took it to another time
let lastEvent = null; // the one that was shown, as long as the timeline stays there
let keptGame = null; // the player's game, while the run is shown
let propagation = null; // the timer of its next frame

const address = createAddress((next) => {
  timeline.pause();
  stopBefore = null;
  render(next);
});
const graph = createGraph({ onPick: pick, onOpen: openAround });
const chart = createChart((t) => timeline.seek(t));
const timeline = createTimeline({ onStop: setStop, onEvent: showEvent, now: () => state.stop });
const controls = createGame({
  state,
  onPlay: play,
  onUndo: undo,
  onNode: goToNode,
  onHints: () => change({ hints: !state.hints }),
});
const showDetails = createDetails({
  state,
  now,
  onNode: goToNode,
  onFocus: explain,
  onEvent: showEvent,
  onTime: timeline.seek,
  onBeat: () => play([], []),
  onTakeOver: takeOver,
});

// A game can be shown up to one of its steps.
function currentScene(step = data.n) {
  const { game, hints, view } = state;
  if (plan?.proof) return plan.proof;
  if (!game) return sceneAt(view, now());
  return assignmentScene(game, knownBy(game, step, game.steps), now(), hints ? game.fixed : []);
}

function showGraph(step) {
  const offered = state.game && controls.offered();
  graph.show({
    plan,
    scene: currentScene(step),
    selected: state.node,
    ringed: state.node ?? offered,
  });
}

// A proof shows the run's own formula, whatever the view.
function runCaption() {
  const ahead = viewOf(state).looksAhead && !plan.proof && data.whole.captionsAhead;
  return (ahead || data.captions)[state.stop];
}

function render(next, step) {
  clearTimeout(propagation);
  const active = document.activeElement;
  const before = { ...state };
  Object.assign(state, next);
  const { game, stop, view, focus, all } = state;
  if (game) keptGame = game.isPlayed || game.before ? game : null;
  if (focus?.kind === "fixed") game?.proofsRead.add(focus.subject);
  if (stop !== before.stop) lastEvent = null;
  lastEvent = events.find(({ kind, t }) => kind === focus?.kind && t === focus.t) ?? lastEvent;
  if (!focus) plan = game || viewOf(state).hasGraph ? wholePlan : forestPlan;
  else if (focus !== before.focus || all !== before.all) plan = planOf(focus, all);
  arrangePanes();
  for (const button of byId("views").children) {
    button.setAttribute("aria-pressed", button.dataset.view === view && !plan.proof);
  }
  showOtherValue();
  if (game) controls.show();
  showGraph(step);
  chart.show(stop);
  timeline.show(stop);
  byId("caption").textContent = runCaption();
  showDetails();
  if (active !== document.body) keepFocusInView();
}

// Without a graph to show, the chart takes the main pane.
function arrangePanes() {
  const { game, focus, all } = state;
  document.body.dataset.shows = plan ? (focus ? "focus" : "whole") : "chart";
  document.body.dataset.mode = game ? "game" : "run";
  const home = byId(plan ? "panel" : "pane");
  if (!home.contains(byId("chart"))) home.prepend(byId("chart"));
  byId("subtitle").textContent = game ? data.size : `${data.runTitle} · ${data.size}`;
  const invitation = keptGame ? "Back to your game" : "Try it yourself";
  byId("mode").textContent = game ? "Watch the run" : invitation;
  byId("notice").textContent = state.notice;
  byId("headline").textContent = focus?.title ?? "";
  byId("extent").hidden = !plan?.opening;
  if (!plan?.opening) return;
  const opening = withCommas(plan.opening);
  const size = withCommas(focus.size);
  byId("extent").firstChild.textContent = all
    ? `All ${size} clauses. Zoom in to read their names.`
    : `The nearest ${opening} of ${size} clauses.`;
  byId("all").textContent = all ? `Draw the nearest ${opening}` : "Draw all";
  byId("all").hidden = !canShowAll(focus);
}

const otherValue = ({ fatal, values }) => [fatal, 1 - values[fatal]];

// The offer stands at the run's fatal choice, and throughout a game that is lost.
function showOtherValue() {
  const { lostAt } = current();
  const [x, value] = otherValue(current());
  const isOffered = data.python && lostAt && (state.game || lostAt === now());
  byId("other").hidden = !isOffered;
  if (isOffered) byId("other").textContent = `Try ${data.labels[x]} = ${value} instead`;
}

function keepFocusInView() {
  const active = document.activeElement;
  if (active !== document.body && active.checkVisibility()) return;
  byId("panel").querySelector("section:not([hidden]) h2").focus({ preventScroll: true });
}

function change(next, step) {
  const { focus, game } = state;
  const all = "focus" in next ? false : state.all;
  render({ notice: "", all, ...next }, step);
  const switchesMode = Boolean(state.game) !== Boolean(game);
  address.write(state, switchesMode || state.focus !== focus);
}

// Show the game with the new choices, step by step, and then the first conflict that they cause.
function play(kept, added) {
  const game = { ...gameOf([...kept, ...added]), before: keptGame ?? state.game };
  const [x] = added[0] ?? [];
  const last = game.trail.length;
  const first = added.length && !stillness.matches ? game.steps[x] : last;
  const conflict = game.violated.find((a) => closingTime(game, a) >= game.times[x]);
  showGame(game, first);

  function after(step) {
    if (step >= last && conflict !== undefined) {
      propagation = setTimeout(explain, stillness.matches ? 0 : BEFORE_PROOF, "conflict", conflict);
    } else if (step < last) {
      const next = step + Math.ceil((last - first) / MOST_FRAMES);
      propagation = setTimeout(() => {
        showGraph(next);
        after(next);
      }, FRAME);
    }
  }
  after(first);
}

function showGame(game, step) {
  timeline.pause();
  change({ game, focus: null, node: null }, step);
  byId("screen").scrollIntoView({ block: "nearest" });
}

// A game remembers the one that it replaced, so that starting again can be undone too.
function undo() {
  showGame(state.game.before ?? gameOf(state.game.choices.slice(0, -1)));
}

function takeOver() {
  play(choicesUpTo(run, now()), []);
}

function switchMode() {
  if (state.game) showGame(null);
  else if (keptGame) showGame(keptGame);
  else takeOver();
}

// A proof belongs to one moment, so another time or view leaves it. A neighbourhood follows both.
const leavingProof = () => (plan?.proof ? { focus: null } : {});
const setView = (view) => change({ view, ...leavingProof() });

function setStop(stop) {
  if (stop !== state.stop) change({ stop, ...leavingProof() });
  else timeline.show(stop);
}

// Open a focused view, and tell whether there is one.
function explain(kind, subject) {
  const focus = focusOn(current(), kind, subject);
  if (!focus) return false;
  timeline.pause();
  if (!plan?.proof) stopBefore = state.stop;
  const stop = state.game ? state.stop : stopNear(focus.t ?? now());
  change({ focus, node: kind === "around" ? subject : null, stop });
  if (!plan.proof) stopBefore = null;
  byId("screen").scrollIntoView({ block: "nearest" });
  return true;
}

function showEvent(event) {
  const isExplained = explain(event.kind, event.node ?? event.t);
  if (!isExplained) {
    timeline.seek(event.t);
    change({ notice: "The page holds no proof of this event." });
  }
  stopBefore = null;
  lastEvent = event;
}

// Where the whole graph shows a node as lucky, fatal, violated or fixed, a click opens the reason.
function reasonShown(node) {
  const scene = currentScene();
  if (scene.halo(node) === roles.LUCKY) return "lucky";
  if (scene.halo(node) === roles.FATAL) return "fatal";
  if (scene.node(node) === roles.VIOLATED) return "conflict";
  if (state.game) return scene.halo(node) === roles.MISSED && "fixed";
  return roles.FIXED_TO.includes(scene.node(node)) && "fixed";
}

function pick(node) {
  const kind = node !== null && !state.focus && reasonShown(node);
  const isExplained = kind && explain(kind, node);
  if (!isExplained) change({ node });
}

// The first click of a double-click may have opened the node's proof, at another time.
function openAround(node) {
  if (plan.proof && state.focus.subject === node) showWhole();
  explain("around", node);
}

function goToNode(node) {
  if (node === null || plan?.nodes.includes(node)) change({ node });
  else if (canShowAll(state.focus) && state.focus.clauses.includes(node)) {
    change({ node, all: true });
  } else if (state.game) change({ node, focus: null });
  else explain("around", node);
  graph.approach(node);
}

function goBack() {
  if (state.node !== null && state.node !== state.focus?.subject) change({ node: null });
  else if (state.focus) showWhole();
  else graph.fit();
}

function showWhole() {
  change({ focus: null, node: forestPlan ? state.node : null, stop: stopBefore ?? state.stop });
  stopBefore = null;
}

function stepToEvent(direction) {
  const ahead = direction > 0 ? events : events.toReversed();
  const isAhead = ({ t }) => direction * (t - now()) >= 0;
  const next = lastEvent ? ahead[ahead.indexOf(lastEvent) + 1] : ahead.find(isAhead);
  if (next) showEvent(next);
}

function find() {
  const box = byId("find");
  const wanted = box.value.trim();
  if (!wanted) return;
  const names = data.names.map((name) => name.toLowerCase());
  const node = [
    data.names.indexOf(wanted),
    names.indexOf(wanted.toLowerCase()),
    // Among a few of the nodes, a part of a name would lead to a wrong one.
    data.whole ? names.findIndex((name) => name.includes(wanted.toLowerCase())) : -1,
  ].find((index) => index >= 0);
  const refusal = data.whole
    ? "No node has this name."
    : "This page holds only the nodes in and around its proofs, and this is not one.";
  box.setCustomValidity(node === undefined ? refusal : "");
  if (!box.reportValidity()) return;
  goToNode(node);
  byId("details").querySelector("h2").focus({ preventScroll: true });
}

function save() {
  if (!plan) return;
  const { game, focus, view } = state;
  const subject = focus?.title ?? (game ? "A game" : data.views[view].title);
  const story = game ? [captionOf(game)] : [...runCaption().split("\n"), data.caveat];
  const extent = plan.opening && byId("extent").firstChild.textContent;
  const when = `${current().unit} ${withCommas(now())}`;
  const title = `${document.title}: ${subject}${subject.endsWith(when) ? "" : `, ${when}`}`;
  const lines = [title, ...(plan.proof ? [focus.text, focus.standIn, extent] : story), focus?.note];
  graph.save(`${focus?.kind ?? (game ? "game" : view)}-t${now()}.svg`, lines.filter(Boolean));
}

const replayKeys = {
  ArrowLeft: (event) => (event.shiftKey ? stepToEvent(-1) : timeline.step(-1)),
  ArrowRight: (event) => (event.shiftKey ? stepToEvent(1) : timeline.step(1)),
  Home: () => timeline.seek(0),
  End: () => timeline.seek(data.n),
  " ": timeline.toggle,
  0: graph.fit,
  ...Object.fromEntries(views.map(([view], i) => [i + 1, () => setView(view)])),
};
const commonKeys = {
  "+": () => graph.zoom(ZOOM_STEP),
  "=": () => graph.zoom(ZOOM_STEP),
  "-": () => graph.zoom(1 / ZOOM_STEP),
  "/": () => byId("find").select(),
  n: () => explain("around", state.node),
  s: save,
  Escape: goBack,
};

// The keys that each kind of control needs for itself.
function isKeyOf(control, key) {
  if (control.matches("#find, textarea")) return key !== "Escape";
  if (key === " " && control.matches("button, summary")) return true;
  return control.closest("section") && ["Home", "End", " "].includes(key);
}

set(document, {
  keydown(event) {
    const { key, target } = event;
    if (target === byId("find") && key === "Enter") return find();
    if (event.ctrlKey || event.metaKey || event.altKey || isKeyOf(target, key)) return;
    if (target.matches("#find, textarea")) return byId("pane").focus({ preventScroll: true });
    const keys = { ...commonKeys, ...(state.game ? controls.keys : replayKeys) };
    const act = keys[key] ?? keys[key.toLowerCase()];
    if (!act) return;
    event.preventDefault();
    act(event);
  },
});
darkMode.addEventListener("change", () => {
  theme.dark = darkMode.matches;
  chart.draw();
  render({});
});
set(byId("find"), { input: () => byId("find").setCustomValidity("") });
set(byId("whole"), { click: showWhole });
set(byId("mode"), { click: switchMode });
byId("mode").hidden = !data.python;
set(byId("other"), {
  click: () => play(choicesUpTo(current(), current().lostAt - 1), [otherValue(current())]),
});
set(byId("all"), { click: () => change({ all: !state.all }) });
set(byId("read"), { click: () => byId("panel").scrollIntoView({ behavior: "smooth" }) });
set(byId("fit"), { click: graph.fit });
set(byId("save"), { click: save });
for (const [view, { title }] of views) {
  byId("views").append(html("button", { "data-view": view, click: () => setView(view) }, title));
}

render(address.read());
graph.approach(state.node);
forestPlan?.picture.unpack().then(() => {
  if (plan !== forestPlan) return;
  showGraph();
  graph.approach(state.node);
});
