// The main pane: one picture at a time, with its legend, and saving it as SVG.
import { createCamera } from "./camera.js";
import { byId, darkMode, data, filled, html, named, svg, textWidth, theme } from "./dom.js";
import { forestPlan } from "./forest.js";
import { spanOf } from "./geometry.js";
import { legendEntries, showLegend, swatch } from "./legend.js";
import { createPicture } from "./picture.js";

const MOST_STRETCH = 1.8;
const FEWEST_STRETCHED = 8; // nodes
const MOST_READ_UNZOOMED = 150; // nodes
// The text below a saved picture, in pixels.
const FONT_SIZE = 12;
const MARGIN = 12;
const ROW_HEIGHT = 18;

export function createGraph({ onPick, onOpen }) {
  const root = byId("graph");
  const world = root.appendChild(svg("g"));
  let plan, scene, selected, ringed, picture, shown;
  const camera = createCamera(root, {
    nodeNear: (point, slack) => picture.nodeNear(point, slack),
    onMove(moved) {
      world.setAttribute("transform", `translate(${moved.x} ${moved.y}) scale(${moved.scale})`);
      picture.look(moved);
    },
    onPick,
    onOpen,
  });

  function paint() {
    shown = picture.paint(scene, { selected, ringed });
    showLegend(shown);
  }

  // Pulling the nodes apart along one axis fills the pane, and brings no edge nearer to a node.
  function stretchForPane() {
    if (!plan.stretches || plan.nodes.length < FEWEST_STRETCHED) return [1, 1];
    const margin = 0.6; // about as much as the picture leaves around its nodes
    const [width, height] = [0, 1].map((axis) => spanOf(plan.points, axis, margin));
    const ratio = root.clientWidth / root.clientHeight / (width / height) || 1;
    // Steps of a twentieth spare a new picture when the pane changes by a few pixels.
    const rounded = (factor) => Math.floor(20 * Math.min(MOST_STRETCH, Math.max(1, factor))) / 20;
    return [rounded(ratio), rounded(1 / ratio)];
  }

  // A plan keeps its picture, since building that of the whole graph takes long.
  function fit() {
    if (!plan) return;
    const stretch = stretchForPane();
    if (String(plan.picture?.stretch) !== String(stretch))
      plan.picture = createPicture(plan, stretch);
    picture = plan.picture;
    paint();
    camera.frame(picture.bounds(), false);
    // It comes last, so that the browser lays a large picture out only once.
    if (!picture.element.isConnected) world.replaceChildren(picture.element);
  }

  function show(next) {
    const isNewPlan = next.plan !== plan;
    ({ plan, scene, selected, ringed } = next);
    if (isNewPlan) fit();
    else if (plan) paint();
  }

  // A picture whose labels can be read stays where it is.
  function approach(node) {
    if (!plan?.nodes.includes(node)) return;
    if (plan.nodes.length <= MOST_READ_UNZOOMED) return fit();
    camera.frame(picture.bounds(node), true);
  }

  new ResizeObserver(() => {
    if (!camera.hasMoved()) fit();
    else if (plan) paint(); // a canvas must take its new size
  }).observe(root);

  // A saved picture is for papers and slides, so it is always on white.
  function save(name, lines) {
    theme.dark = false;
    paint();
    const text = new XMLSerializer().serializeToString(standalone(lines));
    theme.dark = darkMode.matches;
    paint();
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    html("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000); // the download needs it for a while
  }

  function standalone(lines) {
    const width = Math.max(root.clientWidth, 640); // the text needs room even on a phone
    let x = MARGIN;
    let y = root.clientHeight + 8;
    const key = legendEntries(shown).map((style) => {
      const needed = 40 + FONT_SIZE * textWidth(style.meaning); // 40 for the swatch and gaps
      if (x + needed > width) {
        x = MARGIN;
        y += ROW_HEIGHT + 2;
      }
      const entry = svg("g", { transform: `translate(${x} ${y})` }, swatch(style));
      x += needed;
      return filled(entry, {}, [svg("text", { x: 24, y: 13 }, style.meaning)]);
    });
    y += 24;
    // Lines break between words. A letter is at most about 7.5 pixels wide.
    const row = RegExp(`\\S.{0,${Math.floor(width / 7.5)}}(?=\\s|$)`, "g");
    const rows = lines.flatMap((line) => line.match(row) ?? []);
    const texts = rows.map((words, i) =>
      svg("text", { x: MARGIN, y: y + ROW_HEIGHT * (i + 1) }, words),
    );
    const size = { width, height: y + ROW_HEIGHT * rows.length + MARGIN };
    const pane = { width: root.clientWidth, height: root.clientHeight };
    const font = { "font-family": data.font, "font-size": FONT_SIZE };
    return svg(
      "svg",
      { ...size, ...font, viewBox: `0 0 ${width} ${size.height}` },
      svg("rect", { ...size, fill: named("ground") }),
      plan === forestPlan
        ? svg("image", { ...pane, href: byId("dots").toDataURL() })
        : svg("svg", pane, world.cloneNode(true)),
      key,
      texts,
    );
  }

  return { show, fit, approach, zoom: camera.zoom, save };
}
