// The side panel. One section tells of the run or of a focused view, the other of one node.
function createDetails({ onNode, onFocus, onEvent, onTime }) {
  const link = (label, click) => html("button", { class: "link", click }, label);
  const nodeLink = (i) => link(data.names[i], () => onNode(i));
  // A line must not break inside "x8 = 1".
  const unbroken = (text) =>
    text.split(/(\S{1,20} = [01])/).map((part, i) => (i % 2 ? html("span", {}, part) : part));
  const cells = (tag, row) => row.map((cell) => html(tag, {}, cell));
  const table = (id, rows, head) =>
    html(
      "table",
      { id },
      head ? html("tr", {}, cells("th", head)) : [],
      rows.map((row) => html("tr", {}, cells("td", row))),
    );
  const heading = (title) => html("h2", { tabindex: -1 }, title);
  const note = (text) => (text ? [html("p", { class: "note" }, unbroken(text))] : []);
  const stateOf = (view, t, node) => data.styles[sceneAt(view, t).node(node)].meaning;

  function proofList(id, title, focuses) {
    const links = focuses.map((f) => [link(data.names[f.subject], () => onFocus(f)), " "]);
    const summary = html("summary", {}, `${title} (${withCommas(focuses.length)})`);
    const list = html("details", { id }, summary, html("p", {}, links));
    list.open = focuses.length <= 12;
    return focuses.length ? [list] : [];
  }

  function overview() {
    const rows = data.events.map((event) => [
      eventIcon(event.kind),
      link(eventName(event), () => onEvent(event)),
      `t = ${withCommas(event.t)}`,
    ]);
    const ofKind = (kind) => data.focuses.filter((focus) => focus.kind === kind);
    const [missed, seen] = [true, false].map((isMissed) =>
      ofKind("null").filter((focus) => Boolean(focus.halos) === isMissed),
    );
    const events = html("details", {}, html("summary", {}, `Events (${rows.length})`));
    events.append(table("events", rows));
    events.open = rows.length <= 12;
    const omissions = data.omissions.map((sentence) => html("li", {}, sentence));
    const keys = "The arrow keys step, and with shift go to an event. Space plays; Esc goes back.";
    const mouse = "Click a node or an event. Double-click a node for its neighbourhood.";
    return [
      heading("This run"),
      html("p", { id: "outcome" }, unbroken(data.outcome)),
      ...(rows.length ? [events] : []),
      ...proofList("violated", "Why a clause is violated", ofKind("violated")),
      ...proofList("missed", "Null, though BP says 1/2", missed),
      ...proofList("seen", "Null, as BP says", seen),
      ...(omissions.length
        ? [html("h3", {}, "Left out of this page"), html("ul", { id: "omissions" }, omissions)]
        : []),
      html("p", {}, html("small", {}, mouse), html("small", {}, keys)),
    ];
  }

  function equationRow(a, known, write, side, conclusion = "") {
    const current = write(a, (x) => known(x) === undefined, side);
    const earlier = neighbours(a).filter((x) => known(x) !== undefined);
    const values = earlier.map((x) => `${data.names[x]} = ${known(x)}`).join(", ");
    const origin = `from ${originalEquation(a)}${values && ` with ${values}`}`;
    const small = html("small", {}, current === originalEquation(a) ? "" : unbroken(origin));
    return [nodeLink(a), [...unbroken(current), small], html("b", {}, conclusion)];
  }

  // The views of messages and marginals substitute the first t variables, and no forced ones.
  function neighbourRow(a, view, t) {
    const followsRun = view === "assignment" || view === "core";
    const known = (x) => {
      const { t: setAt, visit, value } = data.variables[x];
      return (followsRun ? setAt : visit) <= t ? value : undefined;
    };
    const parity = view === "assignment" ? stageOf(a, t)[3] : sceneAt(view, t).parity(a);
    return equationRow(a, known, signedEquation, parity);
  }

  function focused(focus, view, t) {
    const values = new Map(focus.known?.flatMap((some, bit) => some.map((x) => [x, bit])));
    const rows = focus.clauses.map((a, i) => {
      if (focus.kind === "around") return neighbourRow(a, view, t);
      const [x, value] = focus.forced?.[a] ?? [];
      const conclusion = x === undefined ? "" : `so ${data.names[x]} = ${value}`;
      return equationRow(a, (y) => values.get(y), reducedEquation, focus.sides[i], conclusion);
    });
    const proof = table("proof", rows);
    focus.clauses.forEach((a, i) => (proof.rows[i].dataset.clause = a));
    return [
      heading(focus.title),
      html("p", {}, unbroken(focus.text)),
      ...note(focus.left_out),
      proof,
      ...(focus.total ? [html("p", { id: "total" }, unbroken(focus.total))] : []),
    ];
  }

  function messages(node, t) {
    if (!data.whole) return [];
    const scenes = [sceneAt("bp", t), sceneAt("wp", t)];
    const own = isVariable(node) ? 0 : 1;
    const rows = edgesAt[node].flatMap((edge) => {
      const values = scenes.flatMap((scene) =>
        [1 - own, own].map((side) => data.styles[scene.half(edge, side)].badge),
      );
      return values[0] ? [[nodeLink(data.edges[edge][1 - own]), ...values]] : [];
    });
    const head = ["", "BP in", "BP out", "WP in", "WP out"];
    return rows.length ? [html("h3", {}, "Messages"), table("messages", rows, head)] : [];
  }

  function forcing(chain, more) {
    const rows = chain.map((a) => {
      const x = neighbours(a).find((y) => data.variables[y].reason === a);
      const value = `${data.names[x]} = ${data.variables[x].value}`;
      return [nodeLink(a), originalEquation(a), html("b", {}, value)];
    });
    return [
      html("h3", {}, "Forced by, nearest first"),
      table("chain", rows),
      ...note(more && "The chain goes on: click a variable of its last clause."),
    ];
  }

  function variable(x, t) {
    const { t: setAt, value, why = "", reason, chain = [reason], more } = data.variables[x];
    const views = { bp: "BP", exact: "Exact", wp: "WP", core: "2-core" };
    const states = Object.entries(data.whole ? views : {});
    const when = link(`iteration ${withCommas(setAt)}`, () => onTime(setAt));
    const tense = setAt <= t ? "Set" : "Will be set";
    return [
      html("p", { id: "value" }, `${tense} to ${value} in `, when, `. ${why}`),
      table(
        "states",
        states.map(([view, label]) => [label, stateOf(view, t, x)]),
      ),
      ...messages(x, t),
      ...(reason === undefined ? [] : forcing(chain, more)),
    ];
  }

  function clause(a, t) {
    const current = reducedEquation(a, (x) => data.variables[x].t > t, stageOf(a, t)[1]);
    const isPlain = sceneAt("assignment", t).node(a) === data.roles.clause;
    const rows = [
      ["Original", originalEquation(a)],
      [`At t = ${withCommas(t)}`, current],
      ...(isPlain ? [] : [["State", stateOf("assignment", t, a)]]),
      ["Variables", neighbours(a).flatMap((x) => [nodeLink(x), " "])],
    ];
    return [table("equations", rows), ...messages(a, t)];
  }

  function aboutNode(node, t) {
    const button = (id, label, focus) =>
      html("button", { id, click: () => onFocus(focus()) }, label);
    const [fact, needsProof] = isVariable(node)
      ? ["null", data.variables[node].null !== null]
      : ["violated", stageOf(node, data.n)[2] === data.roles.violated];
    const [proof, fatal] = [fact, "fatal"].map((kind) => proofOf(kind, node));
    const missing = `It becomes ${fact}, but the proof is left out of this page.`;
    const close = set(link("close", () => onNode(null)), { class: "link close" });
    return [
      close,
      heading(`${isVariable(node) ? "Variable" : "Clause"} ${data.names[node]}`),
      html(
        "p",
        { class: "actions" },
        button("around", "Neighbourhood", () => neighbourhood(node)),
        proof ? button("why", `Why ${fact} from t = ${withCommas(proof.t)}?`, () => proof) : [],
        fatal ? button("fatal", "Why was its choice fatal?", () => fatal) : [],
      ),
      ...note(needsProof && !proof && !fatal && missing),
      ...(isVariable(node) ? variable : clause)(node, t),
    ];
  }

  // Rebuilding a section keeps the keyboard's focus on the same control, or else on the heading.
  function createSection(element) {
    let shown = null;
    return (subject, moment, content) => {
      if (shown?.subject === subject && shown.moment === moment) return;
      const controls = () => [...element.querySelectorAll("button, summary, h2")];
      const active = controls().includes(document.activeElement) && document.activeElement;
      const isSame = shown?.subject === subject;
      element.replaceChildren(...content());
      if (!isSame) element.scrollTop = 0;
      const twin = isSame && controls().find((other) => other.textContent === active.textContent);
      if (active) (twin || element.querySelector("h2"))?.focus({ preventScroll: true });
      shown = { subject, moment };
    };
  }
  const [showStory, showNode] = ["story", "details"].map((id) => createSection(byId(id)));

  return ({ node, focus, view, t }) => {
    byId("story").hidden = !focus && node !== null;
    byId("details").hidden = node === null;
    const moment = focus?.kind === "around" ? `${view} ${t}` : null;
    showStory(focus, moment, () => (focus ? focused(focus, view, t) : overview()));
    showNode(node, node === null ? null : t, () => (node === null ? [] : aboutNode(node, t)));
    const own = new Set(node === null ? [] : isVariable(node) ? neighbours(node) : [node]);
    for (const row of focus ? byId("proof").rows : []) {
      row.classList.toggle("chosen", own.has(Number(row.dataset.clause)));
    }
  };
}
