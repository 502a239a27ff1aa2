// Replaces a movie's GIF by a player that can pause and step. It reads the frames from that GIF.

// The bytes with which the blocks of a GIF begin.
const EXTENSION = 0x21;
const CONTROL = 0xf9; // the extension that holds a frame's duration
const PATCH = 0x2c;
const END = 0x3b;
const TALLEST = 640; // pixels
const BAR = "display:flex;flex-wrap:wrap;gap:0.5em;align-items:center;padding:0.4em 0";

// Each frame is a patch on the one before, and comes back as a small GIF of its own.
function splitGif(bytes) {
  const word = (at) => bytes[at] + 256 * bytes[at + 1];
  const paletteLength = (flags) => (flags & 128 ? 6 << (flags & 7) : 0);
  const afterData = (at) => {
    while (bytes[at]) at += bytes[at] + 1;
    return at + 1;
  };
  const first = 13 + paletteLength(bytes[10]); // the header has 13 bytes
  const patches = [];
  let control;
  for (let at = first, end; bytes[at] === EXTENSION || bytes[at] === PATCH; at = end) {
    if (bytes[at] === EXTENSION) {
      end = afterData(at + 2);
      if (bytes[at + 1] === CONTROL) control = at;
      continue;
    }
    // Besides its own palette, a patch has 11 bytes before its data.
    end = afterData(at + 11 + paletteLength(bytes[at + 9]));
    const parts = [
      bytes.subarray(0, 6), // the signature
      bytes.subarray(at + 5, at + 9), // the size of the patch
      bytes.subarray(10, first), // the palette
      bytes.subarray(control, control + 8), // which colour is transparent
      Uint8Array.of(PATCH, 0, 0, 0, 0),
      bytes.subarray(at + 5, end),
      Uint8Array.of(END),
    ];
    const image = new Image();
    const loaded = new Promise((resolve) => image.addEventListener("load", resolve));
    const text = parts.map((part) => Array.from(part, (b) => String.fromCharCode(b)).join(""));
    image.src = `data:image/gif;base64,${btoa(text.join(""))}`;
    const time = 10 * word(control + 4); // a GIF counts in hundredths of a second
    patches.push({ image, loaded, x: word(at + 1), y: word(at + 3), time });
  }
  return patches;
}

function element(tag, label, style, properties) {
  const made = Object.assign(document.createElement(tag), properties);
  made.style.cssText = style;
  if (label) made.setAttribute("aria-label", label);
  return made;
}

async function addPlayer(gif) {
  gif.removeAttribute("onload");
  const patches = splitGif(Uint8Array.from(atob(gif.src.split(",")[1]), (c) => c.charCodeAt(0)));
  await Promise.all(patches.map((patch) => patch.loaded));

  const { naturalWidth: width, naturalHeight: height } = gif;
  const last = patches.length - 1;
  const button = (text, label, onclick) =>
    element("button", label, "min-width:4.5em;padding:0.25em;font:inherit;cursor:pointer", {
      type: "button",
      textContent: text,
      onclick,
    });
  const canvas = element("canvas", gif.alt, "display:block;width:100%", { width, height });
  const back = button("Back", "Previous frame", () => stepTo(shown - 1));
  const toggle = button("Pause", "", () => setPlaying(!playing));
  const next = button("Next", "Next frame", () => stepTo(shown + 1));
  const slider = element("input", "Frame", "flex:1 1 8em", { type: "range", max: last });
  const counter = element("span", "", "min-width:8.5em;font-variant-numeric:tabular-nums");
  const bar = element("div", "", BAR);
  const player = element("div", "", `max-width:${Math.min(width, (TALLEST * width) / height)}px`);
  let shown = -1;
  let playing = true;
  let timer = 0;

  function show(index) {
    const context = canvas.getContext("2d");
    for (const { image, x, y } of patches.slice(index < shown ? 0 : shown + 1, index + 1)) {
      context.drawImage(image, x, y);
    }
    shown = index;
    slider.value = index;
    counter.textContent = `frame ${index} of ${last}`;
  }

  function setPlaying(wanted) {
    clearTimeout(timer);
    playing = wanted;
    toggle.textContent = playing ? "Pause" : "Play";
    if (!playing) return;
    timer = setTimeout(() => {
      show(shown < last ? shown + 1 : 0);
      setPlaying(player.isConnected); // a cell that was cleared leaves no timer behind
    }, patches[shown].time);
  }

  function stepTo(index) {
    setPlaying(false);
    show(Math.max(0, Math.min(index, last)));
  }

  canvas.setAttribute("role", "img");
  slider.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys for itself
  canvas.onclick = toggle.onclick;
  // After a click with the mouse, the arrow keys step through the frames,
  // and Space plays or pauses.
  player.onclick = (event) => {
    if (event.detail) slider.focus();
  };
  slider.onkeydown = (event) => {
    if (event.key !== " ") return;
    event.preventDefault(); // or the page scrolls
    toggle.click();
  };
  slider.oninput = () => stepTo(Number(slider.value));
  bar.append(back, toggle, next, slider, counter);
  player.append(canvas, bar);
  gif.replaceWith(player);
  show(0);
  setPlaying(true);
}
