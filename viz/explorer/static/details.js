// The panel that explains the run, a variable, a clause or an event.
function createDetails({ onNode, onEvent, onTime }) {
  const link = (label, click) => html("button", { click }, label);
  const nodeLink = (i) => link(data.names[i], () => onNode(i));
  const cells = (tag) => (row) =>
    html(
      "tr",
      {},
      row.map((cell) => html(tag, {}, cell)),
    );
  const table = (id, rows, head) =>
    html("table", { id }, head ? [cells("th")(head)] : [], rows.map(cells("td")));
  const heading = (title) => [
    html("button", { class: "close", click: () => onNode(null) }, "overview"),
    html("h2", {}, title),
  ];

  function overview() {
    const rows = data.events.map((event) => [
      eventIcon(event.kind),
      link(eventName(event), () => onEvent(event)),
      `t = ${event.t}`,
    ]);
    const keys = "← → step · shift + ← → next event · space plays · 1 to 5 views · + − 0 zoom";
    return [
      html("h2", {}, "This run"),
      html("p", { id: "outcome" }, data.outcome),
      table("events", rows),
      html("p", {}, html("small", {}, "Click a node or an event. Drag to pan, scroll to zoom.")),
      html("p", {}, html("small", {}, keys)),
    ];
  }

  function messages(node, t) {
    const [bp, wp] = [sceneAt("bp", t), sceneAt("wp", t)];
    const own = node < data.n ? 0 : 1;
    const rows = data.edges.flatMap((ends, edge) => {
      if (ends[own] !== node || !bp.half(edge, 0).badge) return [];
      const values = [bp, wp].flatMap((scene) =>
        [1 - own, own].map((side) => scene.half(edge, side).badge),
      );
      return [[nodeLink(ends[1 - own]), ...values]];
    });
    const head = ["", "BP in", "BP out", "WP in", "WP out"];
    return rows.length ? [html("h3", {}, "Messages"), table("messages", rows, head)] : [];
  }

  function variable(i, t) {
    const { t: setAt, value, why, chain, more } = data.variables[i];
    const states = [
      ["bp", "BP"],
      ["exact", "Exact"],
      ["wp", "WP"],
      ["core", "2-core"],
    ].map(([view, label]) => [label, sceneAt(view, t).node(i).meaning]);
    const reasons = chain.map((a) => {
      const { original, forces } = data.clauses[a - data.n];
      return [nodeLink(a), original, html("b", {}, forces)];
    });
    const when = link(`iteration ${setAt}`, () => onTime(setAt));
    return [
      ...heading(`Variable ${data.names[i]}`),
      html(
        "p",
        { id: "value" },
        `${setAt <= t ? "Set" : "Will be set"} to ${value} in `,
        when,
        `. ${why}`,
      ),
      table("states", states),
      ...messages(i, t),
      ...(chain.length
        ? [html("h3", {}, "Forced by, nearest first"), table("chain", reasons)]
        : []),
      html("small", {}, more ? "The chain goes on: click a variable of its last clause." : ""),
    ];
  }

  function clause(i, t) {
    const { original, stages } = data.clauses[i - data.n];
    const current = stages.findLast(([from]) => from <= t)[1];
    const state = sceneAt("assignment", t).node(i).meaning;
    const members = data.edges.filter((ends) => ends[1] === i).flatMap(([x]) => [nodeLink(x), " "]);
    const rows = [
      ["Original", original],
      [`At t = ${t}`, current],
      ["State", state],
      ["Variables", members],
    ];
    return [...heading(`Clause ${data.names[i]}`), table("equations", rows), ...messages(i, t)];
  }

  function explanation({ kind, t, text, lines, total, nodes }) {
    const rows = lines.map(([node, premise, conclusion, origin]) => [
      nodeLink(node),
      [premise, html("small", {}, origin)],
      html("b", {}, conclusion),
    ]);
    return [
      ...heading(`${eventName({ kind, t })}, t = ${t}`),
      html("p", {}, text),
      kind === "fatal" ? html("p", {}, nodes.map(nodeLink)) : table("proof", rows),
      html("p", { class: "alarm" }, total),
    ];
  }

  return ({ node, event, t }) => {
    let content = overview;
    if (event) content = () => explanation(event);
    else if (node !== null) content = () => (node < data.n ? variable : clause)(node, t);
    byId("details").replaceChildren(...content());
  };
}
