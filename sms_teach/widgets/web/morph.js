// Patching the page to match new HTML. Elements are reused, so a drag on a slider, the scroll
// position and half-typed text all survive a render. The .js files here are joined into one module.

const SHORTCUTS_OFF = "data-lm-suppress-shortcuts";

function morphChildren(live, wanted) {
  const olds = [...live.childNodes];
  const news = [...wanted.childNodes];
  news.forEach((node, at) => (olds[at] ? morph(olds[at], node) : live.append(node)));
  olds.slice(news.length).forEach((node) => node.remove());
}

function morph(live, wanted) {
  if (live.nodeName !== wanted.nodeName || live.type !== wanted.type) {
    live.replaceWith(wanted);
  } else if (live.nodeType !== Node.ELEMENT_NODE) {
    if (live.nodeValue !== wanted.nodeValue) live.nodeValue = wanted.nodeValue;
  } else if (!live.isEqualNode(wanted)) {
    const before = live.defaultValue;
    for (const name of live.getAttributeNames()) {
      if (name !== SHORTCUTS_OFF && !wanted.hasAttribute(name)) live.removeAttribute(name);
    }
    for (const { name, value } of wanted.attributes) {
      if (live.getAttribute(name) !== value) live.setAttribute(name, value);
    }
    morphChildren(live, wanted);
    if (live.matches("textarea, input:not([type=file])") && before !== live.defaultValue) {
      // An echo of what this field sent must not wipe what has been typed since.
      if (live.defaultValue !== live.lastSent) live.value = live.defaultValue;
      live.lastSent = undefined;
    }
  }
}

function keyOf(element) {
  const { key, name, gap } = element.dataset ?? {};
  const list = element.closest("[data-list]")?.dataset.list;
  if (list) return JSON.stringify([list, name, gap]);
  return key ?? element.dataset?.do;
}

// Patch, then give the focus back to the control that had it, or to the nearest thing.
function show(root, html) {
  const focused = root.contains(document.activeElement) ? document.activeElement : null;
  const key = focused && keyOf(focused);
  const section = focused?.closest("section");
  const wanted = document.createElement("template");
  wanted.innerHTML = html;
  morphChildren(root, wanted.content);
  root.querySelectorAll("[type=checkbox]").forEach((box) => (box.checked = box.defaultChecked));
  root.querySelectorAll("option[selected]").forEach((option) => (option.selected = true));
  if (!focused) return;
  const field = root.querySelector("[data-take-focus]");
  const fresh = field && field.dataset.key !== root.takenBy;
  root.takenBy = field?.dataset.key;
  if (fresh) {
    field.focus();
    field.select();
  } else if (!root.contains(focused) || keyOf(focused) !== key) {
    const controls = [...root.querySelectorAll("[data-do], [data-key], [data-list] button")];
    const near = root.contains(section) ? section : root;
    const next =
      controls.find((control) => keyOf(control) === key) ??
      near.querySelector("[data-key=home]") ??
      near.querySelector("button, [tabindex='0']");
    next?.focus({ preventScroll: true });
  }
}

// Scroll each pane, and not the notebook, to its marked item whenever that is a new one.
function reveal(root) {
  for (const item of root.querySelectorAll(".sms-pane [aria-current=true]")) {
    const pane = item.closest(".sms-pane");
    const [outer, inner] = [pane.getBoundingClientRect(), item.getBoundingClientRect()];
    if (pane.revealed === keyOf(item) || !outer.width) continue;
    pane.revealed = keyOf(item);
    pane.scrollLeft += Math.min(inner.left - outer.left - 24, Math.max(0, inner.right - outer.right + 24));
    pane.scrollTop += Math.min(inner.top - outer.top - 24, Math.max(0, inner.bottom - outer.bottom + 24));
  }
}
