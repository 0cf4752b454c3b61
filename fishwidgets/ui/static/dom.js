// Building elements. Text always goes in as text, never as HTML.

export function el(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name);
  if (classes.length) node.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (value === true) node.setAttribute(key, "");
    else if (value !== false && value != null) node.setAttribute(key, value);
  }
  node.append(...present(children));
  return node;
}

function present(children) {
  return children.flat(2).filter((child) => child != null && child !== false && child !== "");
}

export function fill(node, ...children) {
  node.replaceChildren(...present(children));
}

// Rebuilds a node's content, and gives the focus back to the element with the same data-key.
export function refill(node, ...children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  fill(node, ...children);
  if (key) node.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

// Only if it differs, since the same text written again is laid out and painted again.
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function button(label, onclick, attributes = {}) {
  return el("button.fw-button", { type: "button", onclick, "data-key": label, ...attributes }, label);
}

export function select(choices, value, onchange, attributes = {}) {
  const options = choices.map(([key, label]) => el("option", { value: key }, label));
  const node = el("select", { onchange: () => onchange(node.value), ...attributes }, options);
  node.value = value;
  return node;
}

// `show` sets its text, unless the user is typing there.
export function textBox(attributes, onCommit) {
  let typing = false;
  const box = el("input", { type: "text", autocomplete: "off", spellcheck: "false", ...attributes });
  const commit = () => typing && ((typing = false), onCommit(box.value));
  box.addEventListener("input", () => (typing = true));
  box.addEventListener("blur", commit);
  box.addEventListener("change", commit);
  // In JupyterLab, Enter fires no change event.
  box.addEventListener("keydown", (event) => event.key === "Enter" && commit());
  box.show = (text) => typing || (box.value = text);
  return box;
}

// A button that opens a list. Items are [label, action, optional detail].
export function menu(label, items) {
  const close = () => node.removeAttribute("open");
  const entries = items.map(([text, action, detail]) =>
    el(
      "button",
      { type: "button", onclick: () => (close(), summary.focus(), action()) },
      text,
      detail && el("small", {}, detail),
    ),
  );
  const summary = el("summary.fw-button", { "data-key": label }, label);
  const node = el(
    "details.fw-menu",
    {
      onfocusout: (event) => node.contains(event.relatedTarget) || close(),
      onkeydown: (event) => event.key === "Escape" && (close(), summary.focus()),
    },
    summary,
    // Safari does not focus a clicked button, so the list would close before the click lands.
    el("div", { onmousedown: (event) => event.preventDefault() }, entries),
  );
  return node;
}

// Turns x_{i} and x^{2} into subscripts and superscripts.
export function withScripts(text) {
  return text.split(/([_^]\{[^}]*\})/).map((part, index) => {
    if (index % 2 === 0) return part;
    return el(part[0] === "_" ? "sub" : "sup", {}, part.slice(2, -1));
  });
}

export function uniqueId() {
  return `fw-${Math.random().toString(36).slice(2)}`;
}
