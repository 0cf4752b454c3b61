// The Uncertainty tab. The form is rebuilt only when its fields change, so typing is never cut.
import { button, el, fill, refill, select, textBox } from "./dom.js";
import { frameView } from "./frame.js";
import { messageView } from "./messages.js";
import { progressView } from "./progress.js";

export function uncertaintyTab(channel) {
  const progress = progressView(channel);
  const form = el("div.fw-side");
  const findings = el("div.fw-side");
  const node = el("div.fw-data", {}, form, el("div.fw-side", {}, progress.node, findings));
  const send = (key) => (value) => channel.request({ type: "uncertainty_field", key, value }, `field ${key}`);
  const fields = new Map();
  let layout = "";

  function field({ key, label, value, choices }) {
    const attributes = { "data-key": key, "aria-label": label };
    const placeholder = key.startsWith("vary.") ? "exact" : null;
    const input = choices
      ? select(choices, value, send(key), attributes)
      : textBox({ ...attributes, class: "fw-wide", placeholder }, send(key));
    fields.set(key, input);
    return el("label.fw-setting", {}, label, input);
  }

  function studyView(study) {
    const source = `data:image/png;base64,${study.png}`;
    return [
      el("p", {}, study.summary),
      el("div.fw-tools", {}, field({ key: "estimate", label: "Show", value: study.estimate, choices: study.estimates })),
      el("img.fw-study", { src: source, alt: study.description }),
      study.warnings.map((text) => messageView({ level: "warning", text })),
      frameView(study.frame),
    ];
  }

  function update(panel) {
    const now = JSON.stringify([panel.kind, panel.reason, panel.fields.map((f) => [f.key, f.label, f.choices])]);
    if (now !== layout) {
      refill(
        form,
        el("div.fw-settings", {}, field({ key: "kind", label: "Analysis", value: panel.kind, choices: panel.kinds })),
        el("p", {}, panel.purpose),
        panel.reason && messageView({ level: "info", text: `It does not apply here. ${panel.reason}` }),
        !panel.reason && el("div.fw-settings", {}, panel.fields.map(field)),
        !panel.reason && button("Run", () => channel.request({ type: "uncertainty_run" }), { class: "fw-button fw-primary" }),
      );
    }
    layout = now;
    for (const { key, value } of panel.fields) {
      if (!channel.isPending(`field ${key}`)) fields.get(key)?.show?.(value);
    }
    if (panel.error) fill(findings, messageView({ level: "error", text: panel.error }));
    else refill(findings, panel.study && studyView(panel.study));
    return node;
  }
  return { update, showProgress: progress.update };
}
