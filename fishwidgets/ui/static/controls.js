// The column of controls. Each is built once and then updated in place, so a drag is never cut.
import { button, el, fill, select, setText, textBox, uniqueId } from "./dom.js";

function numberControl(id, first, send) {
  let state = first;
  let dragged = null;
  // A phone's keypad for decimals has no minus sign.
  const inputmode = first.signed ? "text" : "decimal";
  const box = textBox({ id, inputmode, class: "fw-value" }, send);
  const slider = el("input", { type: "range", "aria-label": `${first.label} slider` });
  const list = el("div.fw-each");
  const perToggle = el("button.fw-link", { type: "button" });
  const unit = el("span.fw-unit");
  let listOpen = false;
  let listKey = "";

  // With a value for each age, the slider is their mean and scales them all.
  slider.addEventListener("input", () => {
    dragged ??= state;
    if (!dragged.each || !dragged.position) return send((box.value = slider.value));
    const factor = slider.valueAsNumber / dragged.position;
    send(dragged.each.map((text) => Number((Number(text) * factor).toPrecision(4))));
  });
  slider.addEventListener("change", () => (dragged = null));
  perToggle.addEventListener("click", () => ((listOpen = !listOpen), showList()));

  function showList() {
    const labels = state.labels ?? [];
    perToggle.hidden = labels.length < 2;
    setText(perToggle, `by ${state.per}`);
    perToggle.setAttribute("aria-expanded", listOpen);
    perToggle.setAttribute("aria-label", `${state.label} by ${state.per}`);
    list.hidden = !listOpen || perToggle.hidden;
    if (list.hidden) return;
    if (listKey !== labels.join()) fill(list, labels.map(listEntry));
    listKey = labels.join();
    listBoxes().forEach((entry, i) => entry.show(state.each ? (state.each[i] ?? "") : state.text));
  }

  const listBoxes = () => [...list.querySelectorAll("input")];

  function listEntry(label, index) {
    const name = `${state.label} for ${state.per} ${label}`;
    const entry = textBox({ inputmode, "aria-label": name }, () => {
      const texts = listBoxes().map((other) => other.value);
      if (texts.every((text) => text.trim())) send(texts);
      else if (state.text) send(texts.some((text) => text.trim()) ? texts : "");
    });
    entry.addEventListener("paste", (event) => {
      const parts = event.clipboardData.getData("text").trim().split(/[\s;]+|, /);
      if (parts.length < 2) return;
      event.preventDefault();
      const texts = listBoxes().map((other) => other.value);
      texts.splice(index, parts.length, ...parts);
      send(texts);
    });
    return el("label", {}, el("span", {}, label), entry);
  }

  function update(next, pending) {
    state = next;
    setText(unit, next.unit);
    box.placeholder = next.each ? `mean ${Number(next.position?.toPrecision(2))}` : next.placeholder;
    if (pending) return;
    box.show(next.each ? "" : next.text);
    slider.classList.toggle("fw-unset", next.text === "");
    showList();
    if (dragged) return;
    Object.assign(slider, { min: next.min, max: next.max, step: next.step });
    slider.value = next.position ?? next.min;
    slider.setAttribute("aria-valuetext", `${box.value || box.placeholder} ${next.unit}`);
  }
  return { beside: [box, unit], below: [el("div.fw-track", {}, slider, perToggle), list], update };
}

function choiceControl(id, first, send) {
  const list = select(first.choices, first.text, send, { id });
  return { beside: [list], update: (next, pending) => pending || (list.value = next.text) };
}

function flagControl(id, first, send) {
  const box = el("input", { id, type: "checkbox", onchange: () => send(box.checked) });
  return { beside: [box], update: (next, pending) => pending || (box.checked = next.text === "True") };
}

function textControl(id, first, send) {
  const box = textBox({ id, placeholder: "none", class: "fw-wide" }, send);
  return { beside: [box], update: (next, pending) => pending || box.show(next.text) };
}

function stepButtons(first, send) {
  const buttons = first.choices.map(([step, label], i) => button(`${i + 1} ${label}`, () => send(step)));
  const update = (next) => buttons.forEach((each, i) => each.setAttribute("aria-pressed", first.choices[i][0] === next.text));
  return { node: el("div.fw-steps", { role: "group", "aria-label": first.label }, buttons), update };
}

const CONTROL_KINDS = {
  number: numberControl,
  numbers: numberControl,
  choice: choiceControl,
  flag: flagControl,
  text: textControl,
};

function buildControl(first, channel) {
  const { name } = first;
  if (first.kind === "action") {
    const run = () => channel.request({ type: "action", name });
    return { node: button(first.label, run, { title: first.help }), update() {} };
  }
  const send = (value) => channel.request({ type: "set", name, value }, `set ${name}`);
  if (first.kind === "steps") return stepButtons(first, send);
  const id = uniqueId();
  const parts = CONTROL_KINDS[first.kind](id, first, send);
  const help = el("p.fw-help", { id: `${id}-help`, hidden: true }, first.help);
  const toggle = el("button.fw-ask", { type: "button", title: first.help }, "?");
  toggle.setAttribute("aria-label", `Help: ${first.label}`);
  toggle.addEventListener("click", () => (help.hidden = !help.hidden));
  const origin = el("div.fw-origin");
  const row = el("div.fw-row", {}, el("label", { for: id }, first.label), toggle, parts.beside);
  const node = el("div.fw-control", { "data-name": name }, row, parts.below, origin, help);
  const field = node.querySelector(`#${id}`);
  field.setAttribute("aria-describedby", help.id);
  const confirm = el("button.fw-link", { type: "button" }, "confirm");
  confirm.setAttribute("aria-label", `Confirm ${first.label}`);
  confirm.addEventListener("click", () => channel.request({ type: "confirm", name }));

  function update(next) {
    parts.update(next, channel.isPending(`set ${name}`));
    field.setAttribute("aria-invalid", next.invalid);
    node.classList.toggle("fw-flagged", next.flagged);
    origin.hidden = !next.origin;
    if (origin.firstChild?.textContent !== next.origin || origin.contains(confirm) !== next.flagged) {
      fill(origin, next.origin, next.flagged && confirm);
    }
  }
  return { node, update };
}

// Writing the same state again would make the browser lay out and paint every control. It is
// needed only after the user has touched one, which may then show something that Python refused.
function onlyOnChange({ node, update }, channel) {
  let shown = null;
  for (const touch of ["input", "change", "keydown", "paste", "focusout"]) {
    node.addEventListener(touch, () => (shown = null));
  }
  function updateIfNeeded(next) {
    const state = JSON.stringify(next);
    if (state !== shown) update(next);
    shown = channel.isPending(`set ${next.name}`) ? null : state;
  }
  return { node, update: updateIfNeeded };
}

export function controlColumn(channel) {
  const built = new Map();
  const main = el("div.fw-control-list");
  const extra = el("div.fw-control-list");
  const more = el("details.fw-more", {}, el("summary", {}, "More settings"), extra);
  const node = el("section.fw-controls", { "aria-label": "Settings" }, main, more);
  let latest = [];

  function update(controls = latest) {
    latest = controls;
    const groups = new Map([[main, []], [extra, []]]);
    for (const control of controls) {
      if (!built.has(control.name)) built.set(control.name, onlyOnChange(buildControl(control, channel), channel));
      const { node, update } = built.get(control.name);
      update(control);
      // A control stays where it is while it is in use.
      const inUse = node.contains(document.activeElement) && node.parentElement;
      groups.get(inUse || (control.more ? extra : main)).push(node);
    }
    for (const [group, nodes] of groups) arrange(group, nodes);
    more.hidden = !extra.children.length;
  }
  return { node, update };
}

// Moves as little as possible, since moving an element takes the focus from it.
function arrange(parent, nodes) {
  [...parent.children].filter((child) => !nodes.includes(child)).forEach((child) => child.remove());
  nodes.forEach((node, i) => {
    if (parent.children[i] !== node) parent.insertBefore(node, parent.children[i] ?? null);
  });
}
