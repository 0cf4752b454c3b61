// Choosing among the groups of a column: one with a click, or several by their boxes.
import { button, el } from "./dom.js";

const POOLED = "*";

export function groupPicker({ key, label, value, choices, unchosen }, send) {
  const chosen = value && value !== POOLED ? value.split("|") : [];
  const groups = choices.filter(([name]) => name !== POOLED);
  const boxes = groups.map(([name]) => el("input", { type: "checkbox", checked: chosen.includes(name), "aria-label": `Include ${name}` }));
  const choose = (text) => (list.hidePopover(), send(text));
  const ticked = () => groups.filter((_, i) => boxes[i].checked).map(([name]) => name);
  const list = el(
    "div.fw-picker",
    { popover: true, role: "group", "aria-label": label },
    el("div.fw-groups", {}, groups.map(([name, text], i) => el("div", {}, boxes[i], el("button", { type: "button", onclick: () => choose(name) }, text)))),
    el(
      "div.fw-tools",
      {},
      button("Use the ticked", () => choose(ticked().join("|"))),
      button("Pool all", () => choose(POOLED)),
    ),
  );
  const shown = value === POOLED ? "All, pooled" : chosen.length > 2 ? `${chosen.length} of ${groups.length}` : chosen.join(", ");
  // A popover is drawn above the page, where no scrolling box can clip it.
  function open() {
    list.showPopover();
    const [from, size] = [opener.getBoundingClientRect(), list.getBoundingClientRect()];
    const fitsBelow = from.bottom + size.height < innerHeight;
    list.style.top = `${fitsBelow ? from.bottom + 2 : Math.max(from.top - size.height - 2, 0)}px`;
    list.style.left = `${Math.max(Math.min(from.left, innerWidth - size.width - 8), 4)}px`;
  }
  const opener = button(`${shown || unchosen || "Choose…"} ▾`, open, { "data-key": key, "aria-label": `${label}: ${shown || unchosen || "choose"}` });
  return el("span.fw-picked", {}, opener, list);
}
