// A table of results.
import { el } from "./dom.js";

export function frameView({ columns, rows }) {
  const wordy = columns.map((_, j) => rows.some((row) => /[A-Za-z]{2}|^[A-Za-z]/.test(row[j])));
  const cell = (tag, text, j) => el(tag, { class: wordy[j] ? "fw-words" : null }, text);
  const head = el("thead", {}, el("tr", {}, columns.map((text, j) => cell("th", text, j))));
  const body = rows.map((row) => el("tr", {}, row.map((text, j) => cell("td", text, j))));
  const table = el("table.fw-frame", {}, head, el("tbody", {}, body));
  return el("div.fw-scroller", { tabindex: 0, role: "group", "aria-label": "Table" }, table);
}
