// The address holds the time, the view and the selection: #t=9&view=bp&focus=null:x8&node=a3.
function createAddress(onChange) {
  // A notebook's frame has no address of its own.
  const isWritable = location.protocol !== "about:";
  let [timer, pending] = [null, null];

  function read() {
    const fields = new URLSearchParams(location.hash.slice(1));
    const focus = focusAt(fields.get("focus")) ?? null;
    const view = fields.get("view");
    return {
      stop: stopNear(focus?.t ?? (Number(fields.get("t")) || 0)),
      view: Object.hasOwn(data.whole?.views ?? {}, view) ? view : "assignment",
      focus,
      all: fields.has("all") && canShowAll(focus),
      node: nodeAt(fields.get("node")),
    };
  }

  function flush() {
    clearTimeout(timer);
    if (pending !== null) history.replaceState(null, "", pending);
    timer = pending = null;
  }

  // Entering or leaving a focused view is a step that the browser's back button undoes.
  function write({ stop, view, focus, all, node }, isStep) {
    if (!isWritable) return;
    const fields = new URLSearchParams({ t: data.times[stop], view });
    if (focus) fields.set("focus", focus.address);
    if (all) fields.set("all", 1);
    if (node !== null) fields.set("node", addressOf(node));
    const hash = `#${fields}`.replaceAll("%3A", ":");
    if (isStep) {
      flush();
      history.pushState(null, "", hash);
    } else if (timer === null) {
      history.replaceState(null, "", hash);
      timer = setTimeout(flush, 700); // browsers refuse frequent changes
    } else {
      pending = hash;
    }
  }

  addEventListener("popstate", () => {
    pending = null;
    onChange(read());
  });
  return { read, write };
}
