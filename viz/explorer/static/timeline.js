// The slider with its marks, and playing. It stops at `data.times`, which may skip iterations.
import { byId, data, eventIcon, eventName, events, filled, html, set, withCommas } from "./dom.js";
import { stopNear } from "./formula.js";

// These are milliseconds. A run plays for about half a minute, unless its steps would be too
// quick or too slow, and it waits at an event so that its caption can be read.
const WHOLE_RUN = 30000;
const SHORTEST_STEP = 60;
const LONGEST_STEP = 800;
const AT_EVENT = 2000;

export function createTimeline({ onStop, onEvent, now }) {
  const last = data.times.length - 1;
  const slider = set(byId("time"), { max: data.n, input: () => seek(Number(slider.value)) });
  for (const event of events) {
    const title = `${eventName(event)}, t = ${withCommas(event.t)}`;
    const mark = html("button", { class: event.kind, title, "aria-label": title });
    mark.style.left = `${(100 * event.t) / Math.max(data.n, 1)}%`;
    mark.style.zIndex = data.n - event.t; // where marks overlap, the earliest can be clicked
    const face = [eventIcon(event.kind), html("span", {}, withCommas(event.t))];
    byId("marks").append(filled(mark, { click: () => onEvent(event) }, face));
  }

  let timer = null;
  const pace = Math.min(LONGEST_STEP, Math.max(SHORTEST_STEP, WHOLE_RUN / last));

  function pause() {
    if (timer === null) return;
    clearTimeout(timer);
    timer = null;
    byId("play").textContent = "Play";
  }

  function advance() {
    onStop(now() < last ? now() + 1 : 0);
    if (now() === last) return pause();
    const lingers = events.some(({ kind, t }) => t === data.times[now()] && kind !== "toxic");
    timer = setTimeout(advance, lingers ? AT_EVENT : pace);
    byId("play").textContent = "Pause";
  }

  function seek(t) {
    pause();
    onStop(stopNear(t));
  }

  const step = (direction) => seek(data.times[now() + direction] ?? data.times[now()]);
  const toggle = () => (timer === null ? advance() : pause());
  set(byId("play"), { click: toggle });
  set(byId("back"), { click: () => step(-1) });
  set(byId("forward"), { click: () => step(1) });

  const clock = byId("clock");
  const reading = (t) => `t = ${withCommas(t)} of ${withCommas(data.n)}`;
  clock.style.minWidth = `${reading(data.n).length * 0.92}ch`; // spaces are narrower than digits

  function show(stop) {
    slider.value = data.times[stop];
    clock.textContent = reading(data.times[stop]);
  }

  return { show, seek, step, pause, toggle };
}
