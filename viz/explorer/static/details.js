// The side panel. One section tells of the run, the game or a focused view, the other of one node.
import {
  byId,
  data,
  eventIcon,
  eventName,
  events,
  html,
  range,
  set,
  views,
  withCommas,
  withPowers,
} from "./dom.js";
import {
  becomesFixed,
  claimText,
  clauses,
  edgesAt,
  equationText,
  forcedBy,
  forcingClauses,
  isFixedAt,
  isHeld,
  isLostAt,
  isVariable,
  knownBy,
  neighbours,
  restOf,
  run,
  sourceText,
  valueText,
  variableCount,
  violates,
} from "./formula.js";
import { beatsRun, inPython } from "./game.js";
import { lossText } from "./proofs.js";
import { clauseStyle, roles, sceneAt, viewOf } from "./scenes.js";

const MOST_LINKS = 30;
const MOST_FORCING = 20;
const MOST_UNFOLDED = 12; // events

const RISKY =
  "A choice is risky if its variable is already fixed: all solutions left give it the same value.";

const HALVES = "A message colours the half of an edge next to its sender.";

const link = (label, click) => html("button", { class: "link", click }, label);
const button = (id, label, click) => html("button", { id, click }, label);
const heading = (title) => html("h2", { tabindex: -1 }, title);
// A line must not break inside "x8 = 1".
const unbroken = (text) =>
  text.split(/(\S{1,20} = [01])/).map((part, i) => (i % 2 ? html("span", {}, part) : part));
const note = (text) => (text ? html("p", { class: "note" }, unbroken(text)) : []);

function table(id, rows, head) {
  const row = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  return html(
    "table",
    { id },
    head ? row("th", head) : [],
    ...rows.map((cells) => row("td", cells)),
  );
}

// A page without the whole graph has proofs for a few variables only.
const hasProof = (x) => data.whole || x in data.fixed;
const violatedInRun = clauses.map(({ node }) => node).filter((a) => violates(run, a));

// Rebuilding a section keeps the keyboard's focus on the same control, or else on the heading.
function createSection(element) {
  let shown = {};
  return (subject, moment, content) => {
    const isSame = shown.subject === subject;
    if (isSame && shown.moment === moment) return;
    const controls = () => [...element.querySelectorAll("button, summary, h2")];
    const active = controls().includes(document.activeElement) && document.activeElement;
    element.replaceChildren(...content().flat(2));
    if (!isSame) element.scrollTop = 0;
    const twin = isSame && controls().find((other) => other.textContent === active.textContent);
    if (active) (twin || element.querySelector("h2"))?.focus({ preventScroll: true });
    shown = { subject, moment };
  };
}

export function createDetails({
  state,
  now,
  onNode,
  onFocus,
  onEvent,
  onTime,
  onBeat,
  onTakeOver,
}) {
  const record = () => state.game ?? run;
  const nodeLink = (node) => link(data.names[node], () => onNode(node));
  const whyLost = () =>
    html(
      "p",
      { id: "loss" },
      unbroken(`${state.game ? `${lossText(state.game)}.` : data.outcome} `),
      link("Why?", () => onFocus("fatal")),
    );

  // `count` is how many there are, of which the page may hold fewer.
  function proofList(id, title, kind, nodes, count = nodes.length) {
    const shown = nodes.slice(0, MOST_LINKS);
    const links = shown.map((node) => [link(data.names[node], () => onFocus(kind, node)), " "]);
    const others = count - shown.length;
    const more = shown.length
      ? `and ${withCommas(others)} more`
      : "The page has no proof for them.";
    const list = html("p", { class: "links" }, links, others ? more : "");
    return count
      ? html("div", { id }, html("h3", {}, `${title} (${withCommas(count)})`), list)
      : [];
  }

  // The list of events stays as the reader left it.
  const eventRows = events.map((event) => [
    eventIcon(event.kind),
    link(eventName(event), () => onEvent(event)),
    `t = ${withCommas(event.t)}`,
  ]);
  const summary = html("summary", {}, `Events (${events.length})`);
  const eventList = html("details", {}, summary, table("events", eventRows));
  eventList.open = events.length <= MOST_UNFOLDED;

  function aboutRun() {
    const t = now();
    const count = (curve) => data.curves[curve].counts[state.stop];
    const fixed = range(variableCount).filter((x) => isFixedAt(x, t) && hasProof(x));
    const missed = fixed.filter((x) => data.bp[x] > t);
    const seen = fixed.filter((x) => data.bp[x] <= t);
    const isLost = isLostAt(run, t);
    const violated = violatedInRun.filter(isViolatedNow);
    const { introduction, sender } = viewOf(state);
    const omissions = data.omissions.map((sentence) => html("li", {}, sentence));
    const beat = button("beat", `Can you beat ${data.algorithm.toUpperCase()}?`, onBeat);
    const takeOver = button("take-over", "Play from here", onTakeOver);
    const keys = "The arrow keys step, and with shift go to an event. Space plays; Esc goes back.";
    const mouse = "Click a node or an event. Double-click a node for its neighbourhood.";
    return [
      heading("This run"),
      html("p", { id: "outcome" }, unbroken(data.outcome)),
      data.odds ? html("p", { id: "odds" }, withPowers(data.odds), html("small", {}, RISKY)) : [],
      note(data.caveat),
      data.python ? html("p", { class: "actions" }, run.lostAt ? beat : [], takeOver) : [],
      events.length ? eventList : [],
      introduction
        ? [html("h3", {}, "This view"), html("p", {}, introduction), note(sender && HALVES)]
        : [],
      proofList(
        "violated",
        data.whole ? "Violated" : "Violated, on this page",
        "conflict",
        violated,
      ),
      isLost
        ? note("No solution is left, so no variable has a right value any more.")
        : [
            proofList(
              "missed",
              "Fixed, though BP says 1/2",
              "fixed",
              missed,
              count("exact") - count("bp"),
            ),
            proofList("seen", "Fixed, as BP says", "fixed", seen, count("bp") - t),
          ].flat(),
      omissions.length
        ? [html("h3", {}, "Left out of this page"), html("ul", { id: "omissions" }, omissions)]
        : [],
      html("p", {}, html("small", {}, mouse), html("small", {}, keys)),
    ];
  }

  function pythonBox() {
    const lines = html("textarea", { id: "python", readonly: "", "aria-label": "Python" });
    lines.value = inPython(state.game);
    // A notebook's frame has no right to the clipboard's API, but it can copy a selection.
    const copy = button("copy", "Copy as Python", () => {
      lines.select();
      if (document.execCommand("copy")) copy.textContent = "Copied";
    });
    return [html("p", {}, copy), lines];
  }

  function aboutGame() {
    const { game, hints } = state;
    const rules = [
      `You play against this page's run of ${data.runTitle}. After each of your choices, ` +
        "a unit clause, which has one variable left, forces that variable.",
      `${RISKY} The other value loses. A win is safe if it takes no risky choice.`,
    ];
    const keys =
      "A click or the arrow keys pick a variable, and 0 or 1 sets it. U undoes; H shows hints.";
    return [
      heading(beatsRun(game) ? `You have beaten ${data.algorithm.toUpperCase()}` : "Your game"),
      game.lostAt === null ? rules.map((rule) => html("p", {}, rule)) : whyLost(),
      proofList("lucky", "Lucky choices", "lucky", game.lucky),
      proofList("violated", "Violated", "conflict", game.violated),
      hints ? proofList("missed", "Fixed, though no unit clause says so", "fixed", game.fixed) : [],
      pythonBox(),
      html("p", {}, html("small", {}, keys)),
    ];
  }

  // A view that looks ahead substitutes the first t variables, and no forced ones.
  const knownNow = () =>
    knownBy(record(), now(), viewOf(state).looksAhead ? data.visits : record().times);
  const isViolatedNow = (a) => clauseStyle(a, knownNow()) === roles.VIOLATED;

  function equationRow(a, known, conclusion) {
    const current = equationText(restOf(a, known));
    const earlier = neighbours(a).filter((x) => known(x) !== undefined);
    const values = earlier.map((x) => claimText(x, known(x))).join(", ");
    const small = html("small", {}, unbroken(values && `with ${values}`));
    return [nodeLink(a), [...unbroken(current), small], html("b", {}, conclusion)];
  }

  function aboutFocus(focus) {
    const { known = knownNow(), listed = focus.clauses, forced = {} } = focus;
    const rows = listed.map((a) =>
      equationRow(a, known, a in forced ? `so ${valueText(focus, forced[a])}` : ""),
    );
    const proof = table("proof", rows);
    for (const [i, a] of listed.entries()) proof.rows[i].dataset.clause = a;
    return [
      heading(focus.title),
      html("p", {}, unbroken(focus.text)),
      focus.kind === "conflict" ? whyLost() : [],
      note(focus.standIn),
      note(focus.note),
      proof,
      focus.total ? html("p", { id: "total" }, unbroken(focus.total)) : [],
      state.game && focus.kind === "conflict" ? pythonBox() : [],
    ];
  }

  function messages(node) {
    const passing = views.filter(([, { sender }]) => sender);
    const scenes = passing.map(([name]) => sceneAt(name, now()));
    const own = isVariable(node) ? 0 : 1;
    const rows = edgesAt[node].flatMap((edge) => {
      const values = scenes.flatMap((scene) =>
        [1 - own, own].map((side) => data.styles[scene.half(edge, side)].badge),
      );
      return values[0] ? [[nodeLink(data.edges[edge][1 - own]), ...values]] : [];
    });
    const head = ["", ...passing.flatMap(([, { sender }]) => [`${sender} in`, `${sender} out`])];
    return rows.length
      ? [html("h3", {}, "Messages, in their own views"), table("messages", rows, head)]
      : [];
  }

  function forcing(x) {
    const { times, reasons } = record();
    if (!isHeld(reasons[x])) return [];
    // BPGD sets one variable in an iteration, so its chains reach back to earlier ones.
    const since = state.game || data.algorithm === "ucp" ? times[x] : 0;
    const chain = forcingClauses(record(), reasons[x], since);
    const rows = chain.slice(0, MOST_FORCING).map((a) => {
      const value = valueText(record(), forcedBy(record(), a));
      return [nodeLink(a), equationText(clauses[a - variableCount]), html("b", {}, value)];
    });
    return [
      html("h3", {}, "Forced by, nearest first"),
      table("chain", rows),
      note(chain.length > MOST_FORCING && "The chain goes on: click its last clause."),
    ];
  }

  function variableInRun(x) {
    const t = run.times[x];
    const when = link(`iteration ${withCommas(t)}`, () => onTime(t));
    const value = `The run ${t <= now() ? "set" : "will set"} it to ${run.values[x]} in `;
    const isAhead = t <= now() && knownNow()(x) === undefined;
    const row = ([name, { title }]) => [title, data.styles[sceneAt(name, now()).node(x)].meaning];
    return [
      html("p", { id: "value" }, value, when, `. ${data.whole?.why[x] ?? ""}`),
      note(isAhead && `This view substitutes it only from t = ${withCommas(data.visits[x])} on.`),
      table("states", views.filter(([, view]) => view.hasGraph && !view.showsValues).map(row)),
    ];
  }

  function variableInGame(x) {
    const { open, values, times } = state.game;
    const when = times[x] ? `in move ${times[x]}` : "from the start";
    const value = open.includes(x) ? "No value yet." : `Set to ${values[x]} ${when}.`;
    const rows = neighbours(x).map((a) => equationRow(a, knownNow(), ""));
    return [html("p", { id: "value" }, value), table("equations", rows)];
  }

  function aboutClause(a) {
    const known = knownNow();
    const style = clauseStyle(a, known);
    const rows = [
      ["As written", sourceText(a)],
      ["What is left", equationText(restOf(a, known))],
      ...(style === roles.CLAUSE ? [] : [["State", data.styles[style].meaning]]),
      ["Variables", neighbours(a).flatMap((x) => [nodeLink(x), " "])],
    ];
    return table("equations", rows);
  }

  function aboutNode(node) {
    const { game, hints } = state;
    const offer = (kind, label) => button(`why-${kind}`, label, () => onFocus(kind, node));
    const isFixed = game ? hints && game.fixed.includes(node) : becomesFixed(node);
    // A run offers the proof at every time, also before the variable is fixed.
    const whyFixed = game ? "Why is it fixed?" : "Why does it become fixed?";
    const whyViolated = game ? "Why is it violated?" : "Why does the run violate it?";
    const aboutVariable = game ? variableInGame : variableInRun;
    return [
      set(
        link("close", () => onNode(null)),
        { class: "link close" },
      ),
      heading(`${isVariable(node) ? "Variable" : "Clause"} ${data.names[node]}`),
      html(
        "p",
        { class: "actions" },
        button("around", "Neighbourhood", () => onFocus("around", node)),
        isFixed && hasProof(node) ? offer("fixed", whyFixed) : [],
        !isVariable(node) && violates(record(), node) ? offer("conflict", whyViolated) : [],
        record().lucky.includes(node) ? offer("lucky", "Why was its choice lucky?") : [],
        node === record().fatal ? offer("fatal", "Why was its choice fatal?") : [],
      ),
      note(isFixed && !hasProof(node) && "It becomes fixed, but the page has no proof of it."),
      isVariable(node) ? aboutVariable(node) : aboutClause(node),
      data.whole && !game ? messages(node) : [],
      forcing(node),
    ];
  }

  const showStory = createSection(byId("story"));
  const showNode = createSection(byId("details"));

  return () => {
    const { node, focus, game, view, stop, hints } = state;
    byId("story").hidden = !focus && node !== null;
    byId("details").hidden = node === null;
    const moment = `${view} ${stop} ${hints} ${game?.choices}`;
    const overview = game ? aboutGame : aboutRun;
    showStory(focus, moment, () => (focus ? aboutFocus(focus) : overview()));
    showNode(node, moment, () => (node === null ? [] : aboutNode(node)));
    const own = node === null ? [] : [node, ...neighbours(node)];
    for (const row of focus ? byId("proof").rows : []) {
      row.classList.toggle("chosen", own.includes(Number(row.dataset.clause)));
    }
  };
}
