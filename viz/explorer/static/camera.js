// Panning and zooming an SVG with the mouse, the wheel or two fingers.
import { byId, rem, set } from "./dom.js";
import { between, distance } from "./geometry.js";
import { UNIT } from "./sizes.js";

const FINGER = 22; // the pixels by which a tap may miss its node
const LEAST_DRAG = 5; // pixels; a shorter move is still a click
const LEAST_SCALE = 0.01;
const MOST_SCALE = 12;
const WHEEL_PER_ZOOM = 400; // the pixels of scrolling that zoom by a factor of e

export function inPane(event) {
  const { left, top } = byId("graph").getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

export function createCamera(root, { nodeNear, onMove, onPick, onOpen }) {
  const camera = { x: 0, y: 0, scale: 1, moved: false };

  function frame([[left, right], [top, bottom]], moved) {
    const { width, height } = root.getBoundingClientRect();
    // Neighbours are at most 8 text sizes apart, or 5 where the picture goes on beyond the frame.
    const largest = ((moved ? 5 : 8) * rem()) / UNIT;
    camera.scale = Math.min(width / (right - left), height / (bottom - top), largest) || 1;
    camera.x = (width - camera.scale * (left + right)) / 2;
    camera.y = (height - camera.scale * (top + bottom)) / 2;
    camera.moved = moved;
    onMove(camera);
  }

  // Scale about a point of the pane, and then shift.
  function move(factor, [x, y] = [root.clientWidth / 2, root.clientHeight / 2], [dx, dy] = [0, 0]) {
    const least = Math.min(LEAST_SCALE, camera.scale);
    const ratio = Math.min(MOST_SCALE, Math.max(least, camera.scale * factor)) / camera.scale;
    camera.x = x + (camera.x - x) * ratio + dx;
    camera.y = y + (camera.y - y) * ratio + dy;
    camera.scale *= ratio;
    camera.moved = true;
    onMove(camera);
  }

  const pointers = new Map();
  let press = null; // until it turns into a drag or a pinch
  let picked = null; // by the first click of a double-click

  function grip() {
    const [first, second = first] = pointers.values();
    return { middle: between(first, second, 0.5), span: distance(first, second) };
  }

  set(root, {
    wheel(event) {
      // Inside a notebook or a site, the wheel scrolls that page until this one has been clicked.
      if (window.parent !== window && !document.hasFocus() && !event.ctrlKey) return;
      event.preventDefault();
      // Some wheels count lines of about 30 pixels. A pinch on a touchpad arrives as small turns
      // of the wheel with the control key, which count fourfold.
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      move(Math.exp(-pixels / WHEEL_PER_ZOOM), inPane(event));
    },
    pointerdown(event) {
      if (event.button) return;
      const slack = event.pointerType === "touch" ? FINGER : 0;
      press = pointers.size ? null : { node: nodeNear(inPane(event), slack) };
      pointers.set(event.pointerId, inPane(event));
      root.setPointerCapture(event.pointerId);
    },
    pointermove(event) {
      const last = pointers.get(event.pointerId);
      if (!last || (press && distance(last, inPane(event)) < LEAST_DRAG)) return;
      const before = grip();
      pointers.set(event.pointerId, inPane(event));
      const { middle, span } = grip();
      const shift = middle.map((value, axis) => value - before.middle[axis]);
      move(before.span && span ? span / before.span : 1, before.middle, shift);
      press = null;
    },
    pointerup(event) {
      pointers.delete(event.pointerId);
    },
    pointercancel(event) {
      pointers.delete(event.pointerId);
      press = null;
    },
    click() {
      picked = press?.node ?? null;
      if (press) onPick(picked);
    },
  });

  // A click can change what lies under the pointer. So the second click of a double-click does
  // nothing, unless it is on a button that steps, and the double-click opens what the first picked.
  function filterClick(event) {
    if (event.detail !== 2) picked = null;
    else if (!event.target.closest(".steps")) event.stopPropagation();
  }
  document.addEventListener("click", filterClick, { capture: true });
  set(document, { dblclick: () => picked !== null && onOpen(picked) });

  return { frame, zoom: move, hasMoved: () => camera.moved };
}
