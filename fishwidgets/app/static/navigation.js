// The workbench's list of methods, and the guide from the data that one has to the methods.
import { Channel } from "../../ui/static/channel.js";
import { button, el, fill, refill } from "../../ui/static/dom.js";
import { acceptDrops, filePicker, saveFile } from "../../ui/static/files.js";
import { groupPicker } from "../../ui/static/picker.js";

const OWN_PAGES = [
  { name: "data", title: "My data", summary: "Your file, and what it can answer" },
  { name: "card", title: "Stock card", summary: "The values accepted for the chosen group" },
  { name: "practice", title: "Practice", summary: "A simulated stock, whose truth can be revealed" },
];

// In JupyterLab the address belongs to the notebook server, and must be left alone.
const ownsAddress = () => document.body.dataset.voila === "voila";

// What else an address may hold: for the server, or added by the site where the link was posted.
const NOT_SETTINGS = /^(method|token|template|theme|fbclid|gclid|utm_.*)$/;
const linkSettings = () => [...new URLSearchParams(location.search)].filter(([name]) => !NOT_SETTINGS.test(name));

function render({ model, el: host }) {
  const asked = ownsAddress() && new URLSearchParams(location.search).get("method");
  const isLink = Boolean(asked) || (ownsAddress() && new URLSearchParams(location.search).has("practice"));
  let catalogue = { topics: [], kinds: [] };
  let current = "";
  let chosen = isLink;
  let kind = "";
  let bar = null;
  let limits;
  const unfolded = new Set();

  const search = el("input", { type: "search", placeholder: "Find a method", "aria-label": "Find a method", oninput: showList });
  const own = el("div.fw-own-pages");
  const top = el("section.fw.fw-bar", { "aria-label": "Project", hidden: true, "data-lm-suppress-shortcuts": "true" });
  const list = el("div.fw-topics");
  const guide = el("section.fw.fw-guide", { "aria-label": "Which method suits my data?" });
  const notice = el("p.fw-notice", { role: "alert", hidden: true });
  const brand = el("button.fw-brand", { type: "button", title: "Which method suits my data?" }, "fish", el("span", {}, "widgets"));
  brand.addEventListener("click", () => ((chosen = !chosen), showGuide()));
  const toggle = el("button.fw-button.fw-nav-toggle", { type: "button" }, "Methods");
  toggle.addEventListener("click", () => toggle.setAttribute("aria-expanded", nav.classList.toggle("fw-open")));
  const nav = el("nav.fw.fw-nav", { "aria-label": "Methods", "data-lm-suppress-shortcuts": "true" });
  nav.append(el("div.fw-nav-top", {}, brand, toggle), notice, own, search, list);
  host.classList.add("fw-workbench-parts");
  host.append(nav, guide, top);

  const channel = new Channel(model, (update, buffers) => {
    if (update.catalogue) [catalogue, limits] = [update.catalogue, update.limits];
    if (update.download && channel.isOwn(update)) saveFile(update.download, buffers[0]);
    if ("bar" in update) (bar = update.bar), showBar(), showGuide();
    if (!update.current) return;
    chosen ||= Boolean(current) && current !== update.current;
    if (current !== update.current) unfolded.clear();
    current = update.current;
    notice.textContent = update.notice;
    notice.hidden = !update.notice;
    unfolded.add(catalogue.topics.find((topic) => topic.methods.some(({ name }) => name === current))?.name);
    if (ownsAddress() && chosen) {
      const address = new URL(location);
      if (current !== asked) linkSettings().forEach(([name]) => address.searchParams.delete(name));
      address.searchParams.set("method", current);
      history.replaceState(null, "", address);
    }
    showList();
    showGuide();
    const entry = list.querySelector("[aria-current]");
    const below = entry && entry.getBoundingClientRect().bottom - list.getBoundingClientRect().bottom;
    if (below > 0) list.scrollTop += below + 40;
  });

  const picker = filePicker(channel, () => limits, (text) => ((notice.textContent = text), (notice.hidden = false)));
  for (const node of [nav, guide, top]) acceptDrops(node, picker);
  nav.append(picker.node);

  function showBar() {
    top.hidden = !bar;
    if (!bar) return;
    const choose = (key) => (value) => channel.request({ type: "choose", key, value });
    const download = (format) => () => channel.request({ type: "download", format });
    const reveal = () => channel.request({ type: "reveal", wanted: !bar.revealed });
    const revealButton = bar.isPractice && button("Reveal", reveal, { "aria-pressed": String(bar.revealed), title: "Show the truth beside the estimates and over the plots, or hide it again" });
    refill(
      top,
      el("strong", { title: bar.name }, bar.name),
      bar.pickers.map((each) => el("div.fw-setting", {}, each.label, groupPicker(each, choose(each.key)))),
      el("div.fw-tools", {}, revealButton, button("Stock report", download("html")), button("Save project", download("json"))),
    );
  }

  function link({ name, title, summary }, ...more) {
    const onclick = () => {
      chosen = true;
      search.value = "";
      nav.classList.remove("fw-open");
      toggle.setAttribute("aria-expanded", false);
      channel.request({ type: "show", method: name }, "show");
    };
    const attributes = { type: "button", title: summary, "data-key": name, onclick };
    return el("button.fw-method", { ...attributes, "aria-current": name === current && "page" }, title, more);
  }

  function lesson(name, text, label) {
    if (!ownsAddress()) return null;
    const inFolder = location.pathname.endsWith(".ipynb");
    const href = `${inFolder ? "" : "voila/render/"}${name}.ipynb`;
    return el("a.fw-lesson", { href, target: "_blank", "aria-label": label }, `${text} ↗`);
  }

  function showList() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const fits = (m) => words.every((word) => `${m.name} ${m.title} ${m.summary} ${m.words}`.toLowerCase().includes(word));
    const topics = catalogue.topics.filter((topic) => topic.methods.some(fits)).map((topic) => {
      const open = words.length > 0 || unfolded.has(topic.name);
      const onclick = () => (unfolded.delete(topic.name) || unfolded.add(topic.name));
      const summary = el("summary", { onclick, "data-key": `topic ${topic.name}` }, topic.title);
      const links = topic.methods.filter(fits).map((method) => link(method));
      return el("details", { open }, summary, links, lesson(topic.name, "Lesson", `Lesson: ${topic.title}`));
    });
    refill(own, lesson("first_lesson", "First lesson", "First lesson"), OWN_PAGES.map((page) => link(page)));
    refill(list, topics.length ? topics : el("p.fw-help", {}, "No method matches."));
  }

  function showGuide() {
    guide.hidden = chosen || Boolean(bar);
    if (guide.hidden) return fill(guide);
    const chips = catalogue.kinds.map(([key, label]) => {
      const onclick = () => ((kind = kind === key ? "" : key), showGuide());
      return el("button.fw-button", { type: "button", "aria-pressed": String(key === kind), "data-key": key, onclick }, label);
    });
    const suited = catalogue.topics.flatMap((topic) => topic.methods).filter(({ suits }) => suits.includes(kind));
    refill(
      guide,
      el("div.fw-tools", {}, el("button.fw-button.fw-bring", { type: "button", onclick: () => picker.open() }, "Open my data"), el("strong", {}, "or see what suits:"), chips),
      kind && el("div.fw-cards", {}, suited.map((method) => link(method, el("small", {}, method.summary)))),
    );
  }

  channel.request({ type: "hello", method: asked, settings: isLink ? linkSettings() : [] });
  return () => channel.close();
}

export default { render };
