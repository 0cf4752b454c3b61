// The tabs below the plot.
import { button, el, fill, refill, select, withScripts } from "./dom.js";
import { pager, tableEditor } from "./editor.js";
import { frameView } from "./frame.js";
import { messageView, settingControl } from "./messages.js";
import { uncertaintyTab } from "./uncertainty.js";

function tableChooser({ tab, tables, table }, channel) {
  const choose = (name) => channel.request({ type: "look", tab, table: name });
  return tables.length > 1 && select(tables, table, choose, { "aria-label": "Table", "data-key": "table" });
}

function dataTab(channel, picker) {
  const editor = tableEditor(channel);
  const side = el("div.fw-side");
  const node = el("div.fw-data", {}, side, editor.node);
  let shown = "";

  function update(panel) {
    const { table } = panel;
    editor.update(table, panel.grid);
    const now = JSON.stringify({ ...panel, grid: Boolean(panel.grid) });
    if (now === shown) return node;
    shown = now;
    const reshape = (change) => () => channel.request({ type: "shape", table, change });
    const pasteBox = el("textarea.fw-paste", { rows: 1, placeholder: "Paste a whole table here" });
    pasteBox.setAttribute("aria-label", "Paste a whole table here");
    const take = (text) => text.trim() && channel.upload({ type: "paste", table }, new TextEncoder().encode(text).buffer);
    pasteBox.addEventListener("paste", (event) => (event.preventDefault(), take(event.clipboardData.getData("text"))));
    pasteBox.addEventListener("change", () => (take(pasteBox.value), (pasteBox.value = "")));
    refill(
      side,
      tableChooser(panel, channel),
      el("p", {}, panel.meaning, panel.origin && el("em", {}, ` This table is ${panel.origin}.`)),
      el(
        "div.fw-tools",
        {},
        button("Open file", () => picker.open(table)),
        button("Template", () => channel.request({ type: "download", format: "template", table })),
        panel.grid ? button("Clear", reshape("clear")) : button("Type a table", reshape("start")),
        panel.removable && button("Remove", reshape("remove")),
      ),
      pasteBox,
      el("div.fw-settings", {}, panel.settings.map((setting) => settingControl(setting, channel))),
      panel.account.map((line) => el("p.fw-help", {}, line)),
    );
    return node;
  }
  return { update, reveal: editor.reveal };
}

function resultsTab(panel, channel) {
  const { tab, table, frame } = panel;
  const turn = (row) => channel.request({ type: "look", tab, table, row });
  return [
    el(
      "div.fw-tools",
      {},
      tableChooser(panel, channel),
      button("Download as CSV", () => channel.request({ type: "download", format: "csv", table })),
      pager("rows", frame.top, frame.pageRows, frame.height, turn),
    ),
    frameView(frame),
  ];
}

// An equation too wide for the page shrinks, and never breaks.
function equation({ text, name, path, box, width }) {
  if (!path) return el("p.fw-equation", {}, withScripts(text));
  const svg = (tag, attributes) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    return node;
  };
  const picture = svg("svg", { viewBox: box, width: `${width}em`, role: "math", "aria-label": text });
  picture.append(svg("path", { d: path, fill: "currentColor" }));
  return el("p.fw-equation", {}, picture, name && el("small", {}, name));
}

function aboutTab(about) {
  const part = (title, ...content) => el("section", {}, el("h3", {}, title), content);
  const text = (words) => el("p", {}, withScripts(words));
  return el(
    "div.fw-about",
    {},
    part("The idea", about.equations.map(equation), text(about.explanation)),
    part("Assumptions", el("ul", {}, about.assumptions.map((line) => el("li", {}, withScripts(line))))),
    part("Known bias", text(about.bias)),
    part("A later alternative", text(about.alternative)),
    part("Sources", about.citations.map(text), about.example && text(`Example: ${about.example}`)),
  );
}

function pythonTab({ script, shortened }, channel) {
  const canCopy = navigator.clipboard && !shortened;
  return [
    el(
      "div.fw-tools",
      {},
      button("Download script", () => channel.request({ type: "download", format: "py" })),
      canCopy && button("Copy", () => navigator.clipboard.writeText(script)),
      shortened && "The data are cut short here; the download has them all.",
    ),
    el("pre.fw-script", { tabindex: 0 }, script),
  ];
}

function compareTab({ title, frame, png, width, warnings }, channel) {
  const download = (format, label) => button(label, () => channel.request({ type: "download", format, comparison: true }));
  return [
    el("div.fw-tools", {}, el("strong", {}, title), download("xlsx", "Excel"), download("html", "Report"), download("png", "Figure")),
    frameView(frame),
    warnings.map((text) => messageView({ level: "warning", text }, channel)),
    png && el("img.fw-study", { src: `data:image/png;base64,${png}`, alt: title, style: `max-width: ${width}px` }),
  ];
}

export function tabsView(channel, picker) {
  const lasting = { data: dataTab(channel, picker), uncertainty: uncertaintyTab(channel) };
  const bar = el("div.fw-tab-bar", { role: "tablist" });
  const body = el("div.fw-tab-body", { role: "tabpanel" });
  const views = { results: resultsTab, about: aboutTab, python: pythonTab, compare: compareTab };

  function update(panel) {
    const tabs = panel.tabs.map(([tab, label]) => {
      const onclick = () => {
        channel.request({ type: "look", tab });
        body.scrollIntoView({ block: "nearest" });
      };
      const selected = String(tab === panel.tab);
      return el("button", { type: "button", role: "tab", "aria-selected": selected, "data-key": tab, onclick }, label);
    });
    refill(bar, tabs);
    body.setAttribute("aria-label", Object.fromEntries(panel.tabs)[panel.tab]);
    if (panel.empty) return fill(body, el("p.fw-help", {}, panel.empty));
    if (panel.tab in views) return refill(body, views[panel.tab](panel, channel));
    const content = lasting[panel.tab].update(panel);
    if (body.firstChild !== content) fill(body, content);
    // Again, now that it is on the page: only then can a wanted cell take the focus.
    if (panel.tab === "data") lasting.data.update(panel);
  }
  const node = el("section.fw-tabs", {}, bar, body);
  return { node, update, reveal: lasting.data.reveal, showProgress: lasting.uncertainty.showProgress };
}
