// One method's page. Python sends only the parts that have changed.
import { Channel } from "./channel.js";
import { controlColumn } from "./controls.js";
import { button, el, fill, menu, refill, select, setText } from "./dom.js";
import { acceptDrops, filePicker, saveFile } from "./files.js";
import { messageView } from "./messages.js";
import { plotView } from "./plot.js";
import { progressView } from "./progress.js";
import { workRecovery } from "./recovery.js";
import { tabsView } from "./tabs.js";

function headerView(header, channel, picker) {
  const ask = (request) => () => channel.request(request);
  const examples = header.examples.map(([name, title]) => [title, ask({ type: "example", name })]);
  const formats = header.formats.map(([format, label]) => [label, ask({ type: "download", format })]);
  const receivers = header.receivers.map(({ name, title, what }) => [title, ask({ type: "send", method: name }), what]);
  return [
    el("div.fw-titles", {}, el("h2", {}, header.title), el("p", { title: header.summary }, el("strong", {}, header.dataName), header.summary)),
    el(
      "div.fw-tools",
      {},
      header.canUndo && button("Undo", ask({ type: "undo" }), { title: "Undo the last load, table edit or click" }),
      menu("Examples", examples),
      button("Open", () => picker.open(), { title: "Open a CSV or Excel file, or a saved analysis" }),
      menu("Save", formats),
      receivers.length > 0 && menu("Send to", receivers),
    ),
  ];
}

function estimateView({ label, value, unit, limits, help, pinned, truth }) {
  return el(
    "div.fw-estimate",
    { title: help },
    el("div.fw-term", {}, label, " "),
    el("div.fw-figure", {}, el("strong", {}, value), unit && ` ${unit}`, limits && el("small", {}, ` 95%: ${limits}`), " "),
    pinned && el("div.fw-pinned", {}, `pinned: ${pinned}`),
    truth && el("div.fw-true", {}, `true: ${truth}`),
  );
}

function toolsView({ buttons, pinned, columns, by }, channel, onCompare) {
  const compare = (column) => (channel.request({ type: "compare", by: column }), column && onCompare());
  const choices = [["", by ? "None" : "Compare"], ...columns.map((name) => [name, `By ${name}`])];
  return [
    buttons.map(({ key, label, help, request, done }) =>
      button(label, () => channel.request({ type: "hub", wish: request }), { title: help, "data-key": key, class: done ? "fw-button" : "fw-button fw-primary" }),
    ),
    columns.length > 0 && select(choices, by, compare, { "aria-label": "Compare by", "data-key": "compare" }),
    button(pinned ? "Unpin" : "Pin", () => channel.request({ type: "pin" }), { title: pinned || "Keep this result in grey, to compare with", "data-key": "pin" }),
  ];
}

function render({ model, el: host }) {
  let header = null;
  let status = { estimates: [], messages: [], conclusion: "", stale: false };
  let localError = "";
  let shownMessages = "";

  const channel = new Channel(model, receive, {
    onSilence: (silent) => recovery.setSilent(silent),
    onRequest: (request) => recovery.notice(request),
    onGap: () => plot.greet(),
  });
  const recovery = workRecovery(model, channel, () => showMessages(), () => plot.greet());
  const picker = filePicker(channel, () => header.limits, (text) => ((localError = text), showMessages()));
  const controls = controlColumn(channel);
  const plot = plotView(channel);
  const tabs = tabsView(channel, picker);
  const top = el("header.fw-header");
  const estimates = el("div.fw-estimates", { role: "group", "aria-label": "Estimates" });
  const tools = el("div.fw-tools");
  const conclusion = el("p.fw-conclusion");
  const messages = el("div.fw-messages", { "aria-live": "polite" });
  const progress = progressView(channel);
  const outdated = el("div.fw-outdated", { hidden: true }, "Out of date");
  const stage = el("div.fw-stage", {}, plot.node, outdated, progress.node);
  const output = el("section.fw-output", { "aria-label": "Results" }, el("div.fw-top", {}, estimates, tools), conclusion, stage, messages);
  // Without this attribute, JupyterLab takes keys such as Enter and the arrows for itself.
  const page = el("div.fw.fw-page", { "data-lm-suppress-shortcuts": "true" });
  page.append(top, el("div.fw-main", {}, controls.node, output), tabs.node, picker.node);
  acceptDrops(page, picker);
  host.append(page);

  function showMessages() {
    const all = [...recovery.messages(), ...(localError ? [{ level: "error", text: localError }] : []), ...status.messages];
    const stale = status.stale || recovery.isCutOff();
    output.classList.toggle("fw-stale", stale);
    outdated.hidden = !stale || !plot.node.firstChild.src || !progress.node.hidden;
    if (JSON.stringify(all) === shownMessages) return;
    shownMessages = JSON.stringify(all);
    refill(messages, all.map((message) => messageView(message, channel, tabs.reveal)));
  }

  function receive(update, buffers) {
    if (update.plot) plot.update(update.plot, buffers[update.plot.buffer], buffers[update.backdrop?.buffer]);
    if (update.header) refill(top, headerView((header = update.header), channel, picker));
    if (update.tools) refill(tools, toolsView(update.tools, channel, () => tabs.node.scrollIntoView({ behavior: "smooth" })));
    if (update.header) recovery.belongTo(header.workspace);
    if (update.backup) recovery.keep(buffers[update.backup.buffer]);
    // Also with no news: a reply that was held back as outdated may now be the last word.
    controls.update(update.controls);
    if ("progress" in update) {
      progress.update(update.progress);
      tabs.showProgress(update.progress);
    }
    if (update.status) {
      const changed = JSON.stringify(status.estimates) !== JSON.stringify(update.status.estimates);
      [status, localError] = [update.status, ""];
      if (changed) fill(estimates, status.estimates.map(estimateView));
      setText(conclusion, status.conclusion);
      conclusion.hidden = !status.conclusion;
    }
    showMessages();
    if (update.panel) tabs.update(update.panel);
    if ("readout" in update) plot.answer(update.readout);
    if (channel.isOwn(update)) update.downloads?.forEach(({ name, buffer }) => saveFile(name, buffers[buffer]));
  }

  return () => (recovery.close(), channel.close(), plot.close());
}

export default { render };
