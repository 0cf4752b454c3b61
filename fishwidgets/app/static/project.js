// The project's own pages: "My data", the stock card and "Practice".
import { Channel } from "../../ui/static/channel.js";
import { button, el, fill, refill, select, textBox } from "../../ui/static/dom.js";
import { acceptDrops, filePicker, saveFile } from "../../ui/static/files.js";
import { messageView, settingControl } from "../../ui/static/messages.js";
import { workRecovery } from "../../ui/static/recovery.js";
import { practiceView } from "./practice.js";

const STATE_SIGNS = { ready: "✓", needs: "…", question: "?", refused: "✕" };

function methodLinks(methods, channel) {
  const link = ([name, title]) => el("button.fw-link", { type: "button", onclick: () => channel.request({ type: "show", method: name }) }, title);
  return methods.flatMap((method, i) => [i ? ", " : "", link(method)]);
}

function welcome(picker, channel) {
  return el(
    "div.fw-welcome",
    {},
    el("h2", {}, "Open your file once, and every method can use it"),
    el("p", {}, "Drop a CSV file or an Excel workbook here. One row per fish, counts by length class, or catch and effort by year: it need not be tidy."),
    el("button.fw-button.fw-primary", { type: "button", onclick: () => picker.open() }, "Choose a file"),
    el("p.fw-help", {}, "A project that you saved earlier opens here too. With no file at hand, try a ", methodLinks([["practice", "practice stock"]], channel), "."),
  );
}

function questionsView(questions, channel) {
  const method = ({ name, title, summary, state, text, givers }) =>
    el(
      `li.fw-${state}`,
      {},
      el("span.fw-state", { "aria-hidden": "true" }, STATE_SIGNS[state]),
      el("button.fw-answer", { type: "button", title: summary, "data-key": name, onclick: () => channel.request({ type: "show", method: name }) }, title),
      text && el("small", {}, text, givers.length > 0 && [" See ", ...methodLinks(givers, channel), "."]),
    );
  const cards = questions.map(({ question, methods }) => el("section", {}, el("h4", {}, question), el("ul", {}, methods.map(method))));
  return [el("h3", {}, "What these data can answer"), cards.length ? el("div.fw-questions", {}, cards) : el("p", {}, "No method finds its columns here. Give the columns their roles above.")];
}

function tableView(table, channel) {
  const ask = (request) => channel.request({ table: table.number, ...request });
  const column = ({ key, heading, role, roles, example }) =>
    el(
      "label.fw-column",
      {},
      el("strong", {}, heading),
      select(roles.map((name) => [name, name || "not used"]), role, (chosen) => ask({ type: "role", column: key, role: chosen }), { "aria-label": `Role of ${heading}` }),
      el("small", {}, example),
    );
  const suspect = ([row, reason]) => el("li", {}, `Row ${row}: ${reason}. `, button("Leave out", () => ask({ type: "skip", rows: [row] }), { "aria-label": `Leave out row ${row}` }));
  const notes = table.messages.filter(({ level }) => level === "note");
  return el(
    "section.fw-source",
    {},
    el("h3", {}, table.name, el("small", {}, table.rows)),
    table.messages.filter(({ level }) => level !== "note").map((message) => messageView(message, channel)),
    el("div.fw-columns", {}, table.columns.map(column)),
    table.picture && el("img", { src: `data:image/png;base64,${table.picture.png}`, alt: table.picture.description }),
    table.suspects.length > 0 &&
      el(
        "div.fw-suspects",
        {},
        el("strong", {}, "Suspect rows "),
        table.suspects.length > 1 && button("Leave out all these", () => ask({ type: "skip", rows: table.suspects.map(([row]) => row) })),
        el("ul", {}, table.suspects.map(suspect), table.moreSuspects > 0 && el("li", {}, `And ${table.moreSuspects} more.`)),
      ),
    table.leftOut.length > 0 && el("p", {}, `Left out on every page: row ${table.leftOut.join(", ")}. `, button("Put back", () => ask({ type: "skip", rows: table.leftOut }))),
    el(
      "div.fw-facts",
      {},
      table.layout && el("p", {}, table.layout),
      table.groups.map(([name, sizes]) => el("p", {}, el("strong", {}, `${name}: `), sizes)),
      table.months && el("p", {}, el("strong", {}, "Fish by month: "), table.months),
      notes.map(({ text }) => el("p", {}, text)),
      el("div.fw-tools", {}, table.settings.map((setting) => settingControl(setting, channel))),
    ),
  );
}

function dataView({ tables, questions, canGoBack }, channel, picker) {
  if (!tables.length) return welcome(picker, channel);
  const tools = el("div.fw-tools", {}, canGoBack && button("Back to the earlier file", () => channel.request({ type: "back" })), button("Add a file", () => picker.open("add")), button("Open another", () => picker.open()));
  return [el("header.fw-header", {}, el("div.fw-titles", {}, el("h2", {}, "My data")), tools), tables.map((table) => tableView(table, channel)), questionsView(questions, channel)];
}

function cardRow(row, channel) {
  const fields = {};
  // A new value is not the method's, and the old limits are not its limits.
  const send = (changed) => {
    const kept = changed === "value" && row.method ? {} : { lower: fields.lower.value, upper: fields.upper.value };
    const units = Object.fromEntries(Object.keys(row.units).map((kind) => [kind, fields[kind].value]));
    if (fields.value.value || changed === "value") channel.request({ type: "value", name: row.name, value: fields.value.value, citation: fields.citation.value, units, ...kept });
  };
  const box = (part, label, more = {}) => (fields[part] = textBox({ value: row[part] ?? "", "aria-label": `${label} of ${row.label}`, "data-key": `${row.name} ${part}`, ...more }, () => send(part)));
  const units = Object.entries(row.units).map(([kind, [unit, all]]) => (fields[kind] = select([["", "as data"], ...all.map((each) => [each, each])], unit, () => send(kind), { "aria-label": `Unit of ${kind} for ${row.label}`, disabled: Boolean(row.method) })));
  const citation = box("citation", "Citation", { placeholder: "Citation, if typed", class: "fw-citation" });
  const source = row.method || row.borrowed ? methodLinks([[row.method ?? "card", row.source]], channel) : [citation, !row.value && row.givers.length > 0 && el("small", {}, "or estimate it: ", methodLinks(row.givers, channel))];
  return el(
    "tr",
    { "data-name": row.name },
    el("th", { scope: "row" }, row.label, el("small", {}, row.help)),
    el("td", {}, box("value", "Value", { class: "fw-accepted" }), row.truth && el("div.fw-true", {}, `true: ${row.truth}`)),
    el("td", {}, row.unit, units),
    el("td.fw-limits", {}, box("lower", "Lower limit", { disabled: Boolean(row.method) }), " to ", box("upper", "Upper limit", { disabled: Boolean(row.method) })),
    el("td", {}, source, row.outOfDate && el("small.fw-overdue", {}, `Out of date. ${row.outOfDate} `, button("Update", () => channel.request({ type: "update" })))),
    el("td", {}, row.value && !row.borrowed && button("Remove", () => channel.request({ type: "value", name: row.name }), { "aria-label": `Remove ${row.label}` })),
  );
}

function cardView({ group, rows }, channel) {
  const head = el("tr", {}, ["", "Value", "Unit", "95% limits", "Source", ""].map((text) => el("th", { scope: "col" }, text)));
  const about = "Pages take these values, unless you set your own there. On a method's page, “Put on the card” brings its result here.";
  return [
    el("header.fw-header", {}, el("div.fw-titles", {}, el("h2", {}, `Stock card: ${group}`), el("p", {}, about))),
    el("div.fw-wide-table", {}, el("table.fw-card", {}, el("thead", {}, head), el("tbody", {}, rows.map((row) => cardRow(row, channel))))),
  ];
}

function render({ model, el: host }) {
  let limits;
  let problem = "";
  const messages = el("div.fw-problems", { "aria-live": "polite" });
  const content = el("div.fw-project-content");
  const page = el("div.fw.fw-page.fw-project", { "data-lm-suppress-shortcuts": "true" }, messages, content);
  const channel = new Channel(model, receive, { onSilence: (silent) => recovery.setSilent(silent), onRequest: (request) => recovery.notice(request) });
  const greet = () => channel.request({ type: "hello", width: page.clientWidth || innerWidth - 250 });
  const recovery = workRecovery(model, channel, showMessages, greet);
  const picker = filePicker(channel, () => limits, (text) => ((problem = text), showMessages()));
  acceptDrops(page, picker);
  page.append(picker.node);
  host.append(page);
  recovery.belongTo("workbench");

  function showMessages() {
    const all = [...recovery.messages(), ...(problem ? [{ level: "error", text: problem }] : [])];
    fill(messages, all.map((message) => messageView(message, channel)));
  }

  function receive(update, buffers) {
    limits = update.limits ?? limits;
    if (update.backup) recovery.keep(buffers[update.backup.buffer]);
    if (update.data) refill(content, dataView(update.data, channel, picker));
    if (update.card) refill(content, cardView(update.card, channel));
    if (update.practice) refill(content, practiceView(update.practice, channel));
    if (update.download && channel.isOwn(update)) saveFile(update.download, buffers[0]);
    if ("problem" in update) problem = update.problem;
    showMessages();
  }

  greet();
  return () => (recovery.close(), channel.close());
}

export default { render };
