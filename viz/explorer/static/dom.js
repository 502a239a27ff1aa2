// The data, the colours, and helpers that build elements. Text only enters the page as text nodes.
export const byId = (id) => document.getElementById(id);
export const data = JSON.parse(byId("data").textContent);
const SVG = "http://www.w3.org/2000/svg";
export const CENTRED = { "text-anchor": "middle", dy: "0.36em" }; // half the height of a digit
const EVENT_NAMES = {
  lucky: "Lucky choice",
  fatal: "Fatal choice",
  toxic: "Toxic cycle",
  conflict: "Conflict",
};
export const { events } = data;
export const views = Object.entries(data.views);
export const eventName = ({ kind, t }) =>
  kind === "fatal" && !t ? "No solution" : EVENT_NAMES[kind];
export const withCommas = new Intl.NumberFormat("en").format;
export const counted = (count, noun) => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
export const range = (length) => Array.from({ length }, (_, i) => i);
export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

// For example "x1, x2 and x3", or "x1, x2, x3 and 9 more".
export function listing(names) {
  // Four are named in full, since "1 more" is no shorter than the fourth.
  const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
  return new Intl.ListFormat("en-GB").format(shown);
}

export const darkMode = matchMedia("(prefers-color-scheme: dark)");
export const theme = { dark: darkMode.matches };
export const shade = (color) => (theme.dark ? data.onDark[color] : color);
export const named = (name) => shade(data.colors[name]);

export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  return element;
}

export function filled(element, attributes, children) {
  for (const child of children.flat(2)) element.append(child);
  return set(element, attributes);
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(SVG, tag), attributes, children);

// The text, with the exponent of a power such as 2^-40 raised.
export const withPowers = (text) =>
  text
    .split(/\^(-?\d+)/)
    .map((part, i) => (i % 2 ? html("sup", {}, part.replace("-", "−")) : part));

const ruler = document.createElement("canvas").getContext("2d");

// In multiples of the font size.
export function textWidth(text) {
  ruler.font = `100px ${data.font}`;
  return ruler.measureText(text).width / 100;
}

export const eventIcon = (kind) => html("i", { class: `icon for-${kind}` });
