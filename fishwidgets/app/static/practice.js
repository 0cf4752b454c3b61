// The page "Practice": choose a simulated stock, and after Reveal read its answers.
import { button, el, select } from "../../ui/static/dom.js";

function formView({ options, lifeHistories, fishing, troubles, given, replaces }, channel) {
  const box = (name, more) => el("input", { type: "text", name, value: options[name] ?? "", autocomplete: "off", inputmode: "decimal", "data-key": name, ...more });
  const field = (label, control, help) => el("label.fw-practice-field", {}, el("strong", {}, label), control, help && el("small", {}, help));
  const choice = (name, choices) => select(choices, options[name], () => {}, { name, "data-key": name });
  const trouble = ([name, label, help]) => el("label.fw-trouble", {}, el("input", { type: "checkbox", name, checked: options[name] }), el("span", {}, label, el("small", {}, help)));
  const onsubmit = (event) => {
    event.preventDefault();
    channel.request({ type: "practice", options: Object.fromEntries([...new FormData(event.target)].map(([name, value]) => [name, value === "on" ? "yes" : value])) });
  };
  return el(
    "form.fw-practice",
    { onsubmit },
    el(
      "fieldset",
      {},
      el("legend", {}, "The stock"),
      field("Stock number", box("seed"), "Each number gives another stock, the same on every computer."),
      field("Life history", choice("life_history", lifeHistories)),
      field("Fishing history", choice("fishing", fishing)),
      field("Fish measured", box("sample_size"), "They are weighed, aged and staged too."),
      el(
        "details.fw-more",
        { open: given.some(([name]) => options[name] != null) },
        el("summary", {}, "Set the truth myself"),
        given.map(([name, label, unit]) => field(`${label} (${unit})`, box(name, { placeholder: "drawn by the stock number" }))),
      ),
    ),
    el("fieldset", {}, el("legend", {}, "What goes wrong"), troubles.map(trouble), el("small", {}, "With none of these, the standard methods come close.")),
    el("div.fw-tools", {}, el("button.fw-button.fw-primary", { type: "submit" }, "Open this stock"), replaces && el("small", {}, `It takes the place of ${replaces}; My data has a way back.`)),
  );
}

function answersView({ open, answers }, channel) {
  const row = ([label, value, meaning]) => el("tr", {}, el("th", { scope: "row" }, label), el("td", {}, el("span.fw-true", {}, value)), el("td", {}, el("small", {}, meaning)));
  return [
    el("div.fw-tools", {}, el("h3", {}, `${open} is open`), button("Download its tables", () => channel.request({ type: "tables" }))),
    answers.length > 0
      ? el("div.fw-wide-table", {}, el("table.fw-card", { "aria-label": "Answers" }, el("tbody", {}, answers.map(row))))
      : el("p", {}, "Assess it, starting from My data. Then press Reveal, above: the truth appears beside your estimates, over your plots, on the stock card and here."),
  ];
}

export function practiceView(content, channel) {
  const about = "A simulated stock, whose truth is known. You get what a field programme would collect: a year's sample of fish, and 40 years of catch, effort and catch at age.";
  return [el("header.fw-header", {}, el("div.fw-titles", {}, el("h2", {}, "Practice"))), el("p", {}, about), formView(content, channel), content.open && answersView(content, channel)];
}
