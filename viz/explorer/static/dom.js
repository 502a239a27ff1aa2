// The data, the colours, and helpers that build elements. Text only enters the page as text nodes.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const SVG = "http://www.w3.org/2000/svg";
const CENTRED = { "text-anchor": "middle", dy: "0.36em" };
const EVENT_NAMES = { fatal: "Fatal choice", toxic: "Toxic cycle", conflict: "Conflict" };
const eventName = ({ kind, t }) => (kind === "fatal" && !t ? "No solution" : EVENT_NAMES[kind]);
const withCommas = new Intl.NumberFormat("en").format;
const range = (length) => Array.from({ length }, (_, i) => i);
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

const darkMode = matchMedia("(prefers-color-scheme: dark)");
const theme = { dark: darkMode.matches };
const shade = (color) => (theme.dark ? data.onDark[color] : color);
const named = (name) => shade(data.colors[name]);

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  return element;
}

function filled(element, attributes, children) {
  for (const child of children.flat(2)) element.append(child);
  return set(element, attributes);
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(SVG, tag), attributes, children);

// Fix an element's height at what it needs for its largest content, so that nothing jumps.
function reserveHeight(element, fill) {
  element.style.height = "auto";
  fill();
  element.style.height = `${Math.ceil(element.getBoundingClientRect().height)}px`;
}

const ruler = document.createElement("canvas").getContext("2d");

// In multiples of the font size.
function textWidth(text) {
  ruler.font = `100px ${data.font}`;
  return ruler.measureText(text).width / 100;
}

function eventIcon(kind) {
  const shape = {
    fatal: "M2 3h10l-5 9z",
    toxic: "M3 7a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    conflict: "M3 3l8 8m0-8l-8 8",
  }[kind];
  return svg("svg", { class: `icon for-${kind}`, viewBox: "0 0 14 14" }, svg("path", { d: shape }));
}

// A frame that is out of view may get its first size late, and the window has no event for that.
function onResize(react) {
  new ResizeObserver(() => requestAnimationFrame(react)).observe(byId("screen"));
}
