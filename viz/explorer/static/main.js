// The page's state, and the controls that change it.
const state = { t: 0, view: "assignment", node: null, event: null };
const graph = createGraph((node) => select({ node }));
const showChart = createChart((t) => timeline.seek(t));
const timeline = createTimeline({ onTime: setTime, onEvent: showEvent, now: () => state.t });
const showDetails = createDetails({
  onNode: goToNode,
  onEvent: timeline.visit,
  onTime: timeline.seek,
});

function render() {
  graph.paint(sceneAt(state.view, state.t));
  showChart(state.t);
  timeline.show(state.t);
  showDetails(state);
  for (const button of byId("views").children) {
    button.setAttribute("aria-pressed", button.dataset.view === state.view);
  }
}

function select({ node = null, event = null }) {
  Object.assign(state, { node, event });
  if (event) graph.highlight(event.nodes, event.lines.length > 0);
  else graph.highlight(node === null ? [] : [node], false);
  render();
}

function setTime(t) {
  state.t = Math.min(data.n, Math.max(0, t));
  if (state.event && state.event.t !== state.t) select({});
  else render();
}

function setView(view) {
  state.view = view;
  render();
}

const withNeighbours = (nodes) => [
  ...nodes,
  ...data.edges
    .filter(([x, a]) => nodes.includes(x) || nodes.includes(a))
    .flatMap(([x, a]) => [x, a]),
];
// A small graph is seen whole, so only a large one moves to what is chosen.
const approach = (nodes) => graph.frame(data.names.length > 150 ? nodes : []);

function showEvent(event) {
  state.t = event.t;
  select({ event });
  approach(event.lines.length ? event.nodes : withNeighbours(event.nodes));
}

function goToNode(node) {
  select({ node });
  approach(node === null ? [] : withNeighbours([node]));
}

function stepToEvent(direction) {
  const events = direction > 0 ? data.events : [...data.events].reverse();
  const next = state.event
    ? events[events.indexOf(state.event) + 1]
    : events.find((event) => direction * (event.t - state.t) >= 0);
  if (next) timeline.visit(next);
}

function find() {
  const box = byId("find");
  const wanted = box.value.trim();
  const names = data.names.map((name) => name.toLowerCase());
  const node = [
    data.names.indexOf(wanted),
    names.indexOf(wanted.toLowerCase()),
    names.findIndex((name) => name.includes(wanted.toLowerCase())),
  ].find((index) => index >= 0);
  box.setCustomValidity(node === undefined ? "No node has this name." : "");
  if (box.reportValidity() && wanted) {
    goToNode(node);
    box.blur();
  }
}

function save() {
  const title = `${document.title}: ${data.views[state.view].title}, t = ${state.t}`;
  graph.save(`${state.view}-t${state.t}.svg`, [title, ...data.captions[state.t].split("\n")]);
}

const viewNames = Object.keys(data.views);
const keys = {
  ArrowLeft: (event) => (event.shiftKey ? stepToEvent(-1) : timeline.seek(state.t - 1)),
  ArrowRight: (event) => (event.shiftKey ? stepToEvent(1) : timeline.seek(state.t + 1)),
  Home: () => timeline.seek(0),
  End: () => timeline.seek(data.n),
  " ": timeline.toggle,
  "+": () => graph.zoom(1.4),
  "=": () => graph.zoom(1.4),
  "-": () => graph.zoom(1 / 1.4),
  0: () => graph.frame(),
  "/": () => byId("find").select(),
  s: save,
  Escape: () => goToNode(null),
  ...Object.fromEntries(viewNames.map((view, i) => [i + 1, () => setView(view)])),
};

document.addEventListener("keydown", (event) => {
  if (event.target === byId("find")) return event.key === "Enter" ? find() : undefined;
  if (event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
  event.preventDefault();
  keys[event.key](event);
});
// Some browsers click a focused button when the space bar comes up.
document.addEventListener("keyup", (event) => event.key === " " && event.preventDefault());
set(byId("find"), { input: () => byId("find").setCustomValidity("") });
set(byId("fit"), { click: () => graph.frame() });
set(byId("save"), { click: save });
for (const view of viewNames) {
  const button = html(
    "button",
    { "data-view": view, click: () => setView(view) },
    data.views[view].title,
  );
  byId("views").append(button);
}
byId("subtitle").textContent = data.subtitle;
render();
