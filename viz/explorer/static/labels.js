// A node's label goes inside its marker if it fits, and otherwise below it.
import { textWidth } from "./dom.js";
import { RADIUS, REACH, UNIT } from "./sizes.js";

const WIDEST_INSIDE = 2.9; // font sizes

// Gives each label's font size, and how far its middle is below the node. One long name goes
// outside and leaves the others as they are. No label is as wide as two nodes are apart.
export function placeLabels(texts) {
  const widths = texts.map(textWidth);
  const short = widths.filter((width) => width <= WIDEST_INSIDE);
  // A label inside takes 81% of the circle's width, and is never larger than one of two letters.
  const inside = { size: (1.62 * RADIUS) / Math.max(2, ...short), below: 0 };
  // Labels go inside only if 70% of them fit. Outside, the shorter 90% share one size.
  const usual = widths.toSorted((a, b) => a - b)[Math.floor(0.9 * widths.length)];
  return widths.map((width) => {
    if (width <= WIDEST_INSIDE && short.length >= 0.7 * widths.length) return inside;
    // The factors leave a gap to the next label, and tuck this one under its halo.
    const size = 0.88 * Math.min(RADIUS, UNIT / Math.max(width, usual));
    return { size, below: 0.92 * REACH + size / 2 };
  });
}
