// The view of panel.py: show its HTML, and turn what the reader does into actions.

function render({ model, el: root }) {
  const view = Math.random().toString(36).slice(2);
  let requests = 0;
  let awaited = null; // The last request, until Python has answered it.
  const held = new Map(); // Each slider's newest action, held back while a request is under way.
  let timer;

  function release() {
    const actions = [...held.values()];
    held.clear();
    actions.forEach((action) => ask(action));
  }

  async function ask(action, file) {
    release(); // Python must hear things in the order in which they were done.
    const request = `${view}:${++requests}`;
    awaited = request;
    clearTimeout(timer);
    if (!["poll", "resize"].includes(action[0])) root.setAttribute("aria-busy", "true");
    // Python reports a file that could not be read, from the bytes that are missing.
    if (file) await upload(model, request, file).catch(() => {});
    model.send({ request, action, file: file && { name: file.name, size: file.size } });
  }

  const actionOf = (element) => JSON.parse(element.dataset.do);

  function submit(field) {
    field.lastSent = field.value;
    ask([...actionOf(field), field.value]);
  }

  function draw() {
    show(root, model.get("html"));
    held.forEach((action, slider) => (slider.value = action.at(-1)));
    reveal(root);
    wind();
  }

  function wind() {
    clearTimeout(timer);
    const timers = [...root.querySelectorAll("[data-wait]")];
    const wait = Math.max(...timers.map((element) => Number(element.dataset.wait)));
    if (timers.length && !awaited) timer = setTimeout(() => timers.map(actionOf).forEach((action) => ask(action)), wait);
  }

  function answered() {
    if (model.get("_answered") !== awaited) return;
    awaited = null;
    if (held.size) {
      draw(); // Drawn after the release, the older answer would pull the slider back.
      release();
    } else root.removeAttribute("aria-busy");
    wind();
  }

  function received(message, buffers) {
    if (message.request.startsWith(`${view}:`)) download(message.name, buffers[0]);
  }

  // Without this on the focused element itself, typing x there would cut the notebook's cell.
  root.addEventListener("focusin", (event) => event.target.setAttribute(SHORTCUTS_OFF, "true"));

  root.addEventListener("click", (event) => {
    const control = event.target.closest("button[data-do], [role=button][data-do]");
    if (control && control.getAttribute("aria-disabled") !== "true") ask(actionOf(control));
  });

  root.addEventListener("input", ({ target }) => {
    if (target.type !== "range") return;
    const action = [...actionOf(target), Number(target.value)];
    if (awaited) held.set(target, action);
    else ask(action);
  });

  root.addEventListener("change", ({ target }) => {
    if (!target.dataset.do || target.type === "range") return;
    if (target.type === "checkbox") ask([...actionOf(target), target.checked]);
    else if (target.type === "file") {
      if (target.files.length) ask(actionOf(target), target.files[0]);
      target.value = ""; // Or choosing the same file again would go unnoticed.
    } else if (target.matches("select") || target.value !== (target.lastSent ?? target.defaultValue)) submit(target);
  });

  root.addEventListener("keydown", (event) => {
    const { target, key } = event;
    const command = event.ctrlKey || event.metaKey;
    const typing = target.matches("textarea, input[type=text]");
    const shortcut = command && !typing && `${event.shiftKey ? "Shift+" : ""}${key.toLowerCase()}`;
    const bound = shortcut && root.querySelector(`button[data-key="Control+${CSS.escape(shortcut)}"]`);
    if (event.isComposing) return;
    if (bound) bound.click();
    else if (typing && key === "Enter" && (command || target.matches("input"))) submit(target);
    else if (key === "Escape" && target.matches("input[type=text]")) {
      target.value = target.dataset.was ?? target.defaultValue;
      submit(target);
    } else if (target.matches("[role=button]") && ["Enter", " "].includes(key)) ask(actionOf(target));
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  watchChips(root, ask);

  let reported = 0;
  const ruler = new ResizeObserver(() => {
    // A scroll bar that comes and goes must not count, or the layout could flip for ever.
    if (root.clientWidth && Math.abs(root.clientWidth - reported) > 24) ask(["resize", (reported = root.clientWidth)]);
  });
  ruler.observe(root);

  root.classList.add("sms-root");
  model.on("change:html", draw);
  model.on("change:_answered", answered);
  model.on("msg:custom", received);
  draw();
  return () => {
    clearTimeout(timer);
    ruler.disconnect();
    model.off("change:html", draw);
    model.off("change:_answered", answered);
    model.off("msg:custom", received);
  };
}

export default { render };
