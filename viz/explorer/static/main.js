// The page's state, and the controls that change it.
const address = createAddress((next) => {
  timeline.pause();
  stopBefore = null;
  render(next);
});
const state = { stop: 0, view: "assignment", focus: null, all: false, node: null };
const now = () => data.times[state.stop];
const graph = createGraph({ onPick: pick, onOpen: (node) => openFocus(neighbourhood(node)) });
const chart = createChart((t) => timeline.seek(t));
const timeline = createTimeline({ onStop: setStop, onEvent: showEvent, now: () => state.stop });
const showDetails = createDetails({
  onNode: goToNode,
  onFocus: openFocus,
  onEvent: showEvent,
  onTime: timeline.seek,
});
let plan = wholePlan;
let stopBefore = null; // where the timeline stood when a click on a node opened a proof

function render(next) {
  const active = document.activeElement;
  const before = { ...state };
  const { stop, view, focus, all, node } = Object.assign(state, next);
  const planChanges = focus !== before.focus || all !== before.all;
  if (planChanges) plan = focus ? planOf(focus, all) : wholePlan;
  if (planChanges || !document.body.dataset.shows) arrangePanes();
  for (const button of byId("views").children) {
    button.setAttribute("aria-pressed", button.dataset.view === view && !plan.fixed);
  }
  graph.show({ plan, view, t: now(), selected: node });
  chart.show(stop);
  timeline.show(stop);
  showDetails({ node, focus, view, t: now() });
  if (active !== document.body) keepFocusInView();
}

// Without a graph to show, the chart takes the main pane.
function arrangePanes() {
  document.body.dataset.shows = plan ? (state.focus ? "focus" : "whole") : "chart";
  byId(plan ? "panel" : "pane").prepend(byId("chart"));
  byId("whole").hidden = !state.focus;
  byId("fit").hidden = byId("save").hidden = !plan;
  byId("headline").textContent = state.focus?.title ?? "";
  byId("extent").hidden = !state.focus?.opening;
  if (!state.focus?.opening) return;
  const [opening, size] = [state.focus.opening, state.focus.size].map(withCommas);
  byId("extent").firstChild.textContent = state.all
    ? `All ${size} clauses. Zoom in to read their names.`
    : `The first ${opening} of ${size} clauses.`;
  byId("all").textContent = state.all ? `Draw the first ${opening}` : "Draw all";
  byId("all").hidden = !canShowAll(state.focus);
}

function keepFocusInView() {
  const active = document.activeElement;
  if (active !== document.body && !active.closest("[hidden]")) return;
  byId("panel").querySelector("section:not([hidden]) h2").focus({ preventScroll: true });
}

function change(next) {
  const before = state.focus;
  render("focus" in next ? { all: false, ...next } : next);
  address.write(state, state.focus !== before);
}

// A proof belongs to one moment, so another time or view leaves it. A neighbourhood follows both.
const leavingProof = () => (plan?.fixed ? { focus: null } : {});
const setView = (view) => change({ view, ...leavingProof() });

function setStop(stop) {
  if (stop !== state.stop) change({ stop, ...leavingProof() });
  else timeline.show(stop);
}

function openFocus(focus) {
  timeline.pause();
  stopBefore = null;
  const node = focus.kind === "around" ? focus.subject : null;
  change({ focus, node, stop: stopNear(focus.t ?? now()) });
  byId("screen").scrollIntoView({ block: "nearest" });
}

function showEvent(event) {
  if (event.focus !== null) return openFocus(data.focuses[event.focus]);
  timeline.seek(event.t);
}

// Where the whole graph shows a node as violated, null or fatal, a click opens the reason.
function pick(node) {
  if (node === null || state.focus) return change({ node });
  const scene = sceneAt(state.view, now());
  const { null: from, visit } = data.variables[node] ?? {};
  const isNull = state.view === "exact" && from !== null && from <= now() && now() < visit;
  const isViolated = scene.node(node) === data.roles.violated;
  const fatal = proofOf("fatal", node);
  const isFatal = fatal && scene.halo(node) === fatal.halos[node];
  const kind = isFatal ? "fatal" : isNull ? "null" : isViolated ? "violated" : null;
  const [focus, stop] = [proofOf(kind, node), state.stop];
  if (!focus) return change({ node });
  openFocus(focus);
  stopBefore = stop;
}

function goToNode(node) {
  const isInProof = canShowAll(state.focus) && state.focus.clauses.includes(node);
  if (node === null || plan?.nodes.includes(node)) change({ node });
  else if (isInProof) change({ node, all: true });
  else openFocus(neighbourhood(node));
  graph.approach(node);
}

function goBack() {
  const isOwnNode = state.focus?.kind === "around" && state.focus.subject === state.node;
  if (state.node !== null && !isOwnNode) change({ node: null });
  else if (state.focus) showWhole();
  else graph.fit();
}

function showWhole() {
  change({ focus: null, node: wholePlan ? state.node : null, stop: stopBefore ?? state.stop });
  stopBefore = null;
}

function stepToEvent(direction) {
  const events = direction > 0 ? data.events : [...data.events].reverse();
  const current = events.findIndex((event) => data.focuses[event.focus] === state.focus);
  const isAhead = ({ t, focus }) => direction * (t - now()) >= (focus === null ? 1 : 0);
  const next = current >= 0 ? events[current + 1] : events.find(isAhead);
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
    : "This page holds only the nodes in and around its focused views, and this is not one.";
  box.setCustomValidity(node === undefined ? refusal : "");
  if (!box.reportValidity()) return;
  goToNode(node);
  byId("details").querySelector("h2").focus({ preventScroll: true });
}

function save() {
  const { focus, view, stop } = state;
  const subject = focus?.title ?? data.whole?.views[view].title;
  const extent = focus?.opening && !state.all ? byId("extent").firstChild.textContent : "";
  const lines = plan?.fixed ? [focus.text, extent] : data.captions[stop].split("\n");
  if (focus?.left_out) lines.push(focus.left_out);
  const title = `${document.title}: ${subject}, t = ${withCommas(now())}`;
  graph.save(`${focus?.kind ?? view}-t${now()}.svg`, [title, ...lines]);
}

const viewNames = Object.keys(data.whole?.views ?? {});
const keys = {
  ArrowLeft: (event) => (event.shiftKey ? stepToEvent(-1) : timeline.step(-1)),
  ArrowRight: (event) => (event.shiftKey ? stepToEvent(1) : timeline.step(1)),
  Home: () => timeline.seek(0),
  End: () => timeline.seek(data.n),
  " ": timeline.toggle,
  "+": () => graph.zoom(1.4),
  "=": () => graph.zoom(1.4),
  "-": () => graph.zoom(1 / 1.4),
  0: graph.fit,
  "/": () => byId("find").select(),
  n: () => state.node === null || openFocus(neighbourhood(state.node)),
  s: save,
  Escape: goBack,
  ...Object.fromEntries(viewNames.map((view, i) => [i + 1, () => setView(view)])),
};

document.addEventListener("keydown", (event) => {
  if (event.target === byId("find")) {
    if (event.key === "Enter") find();
    if (event.key === "Escape") byId("pane").focus({ preventScroll: true });
    return;
  }
  if (event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
  if (event.key === " " && event.target.matches("button, summary")) return;
  event.preventDefault();
  keys[event.key](event);
});
darkMode.addEventListener("change", () => {
  theme.dark = darkMode.matches;
  chart.draw();
  render({});
});
set(byId("find"), { input: () => byId("find").setCustomValidity("") });
set(byId("whole"), { click: showWhole });
set(byId("all"), { click: () => change({ all: !state.all }) });
set(byId("read"), { click: () => byId("panel").scrollIntoView({ behavior: "smooth" }) });
set(byId("fit"), { click: graph.fit });
set(byId("save"), { click: save });
for (const view of viewNames) {
  const { title } = data.whole.views[view];
  byId("views").append(html("button", { "data-view": view, click: () => setView(view) }, title));
}
byId("subtitle").textContent = data.subtitle;
render(address.read());
if (state.node !== null) graph.approach(state.node);
