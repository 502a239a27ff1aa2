// The slider with its marks, and playing.
function createTimeline({ onTime, onEvent, now }) {
  const slider = set(byId("time"), { max: data.n, input: () => seek(Number(slider.value)) });
  for (const event of data.events) {
    const title = `${eventName(event)}, t = ${event.t}`;
    const mark = html(
      "button",
      { class: event.kind, title, "aria-label": title },
      eventIcon(event.kind),
    );
    mark.style.left = `${(100 * event.t) / Math.max(data.n, 1)}%`;
    byId("marks").append(set(mark, { click: () => visit(event) }));
  }

  let timer = null;
  const pace = Math.min(800, Math.max(60, 30000 / data.n)); // milliseconds for an iteration

  function pause() {
    clearTimeout(timer);
    timer = null;
    byId("play").textContent = "Play";
  }

  function advance() {
    onTime(now() < data.n ? now() + 1 : 0);
    if (now() === data.n) return pause();
    const lingers = data.events.some((event) => event.t === now() && event.kind !== "toxic");
    timer = setTimeout(advance, lingers ? 2000 : pace);
    byId("play").textContent = "Pause";
  }

  function seek(t) {
    pause();
    onTime(t);
  }

  function visit(event) {
    pause();
    onEvent(event);
  }

  const toggle = () => (timer === null ? advance() : pause());
  set(byId("play"), { click: toggle });
  set(byId("back"), { click: () => seek(now() - 1) });
  set(byId("forward"), { click: () => seek(now() + 1) });

  function show(t) {
    slider.value = t;
    byId("clock").textContent = `t = ${t} of ${data.n}`;
    byId("caption").textContent = data.captions[t];
  }

  return { show, seek, visit, toggle };
}
