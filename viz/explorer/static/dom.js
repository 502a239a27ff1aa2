// The data, and helpers that build elements. Text only ever enters the page as text nodes.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const SVG = "http://www.w3.org/2000/svg";
const [INK, SLATE, GREY, ALARM] = ["#1a1a1a", "#5c6370", "#9aa0a8", "#d55e00"];
const FONT = "DejaVu Sans, Verdana, sans-serif";
const EVENT_NAMES = { fatal: "Fatal choice", toxic: "Toxic cycle", conflict: "Conflict" };
const eventName = ({ kind, t }) => (kind === "fatal" && !t ? "No solution" : EVENT_NAMES[kind]);

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  return element;
}

function filled(element, attributes, children) {
  for (const child of children.flat()) element.append(child);
  return set(element, attributes);
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(SVG, tag), attributes, children);

// The styles of a view at time t: one for each node, then each halo, then each half of an edge.
function sceneAt(view, t) {
  const size = data.names.length;
  const flat = new Int16Array(2 * size + 2 * data.edges.length).fill(-1);
  for (const changes of data.views[view].changes.slice(0, t + 1)) {
    for (let i = 0; i < changes.length; i += 2) flat[changes[i]] = changes[i + 1];
  }
  return {
    flat,
    node: (i) => data.styles[flat[i]],
    half: (edge, side) => data.styles[flat[2 * size + 2 * edge + side]],
  };
}

function eventIcon(kind) {
  const shape = {
    fatal: { d: "M2 3h10l-5 9z", fill: ALARM },
    toxic: {
      d: "M3 7a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
      fill: "#fff",
      stroke: ALARM,
      "stroke-width": 2,
    },
    conflict: { d: "M3 3l8 8m0-8l-8 8", stroke: ALARM, "stroke-width": 3 },
  }[kind];
  return svg("svg", { width: 14, height: 14 }, svg("path", shape));
}
