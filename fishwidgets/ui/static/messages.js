// Errors, warnings and assumptions, each with the control that answers it.
import { button, el, select, textBox } from "./dom.js";
import { groupPicker } from "./picker.js";

const MESSAGE_SIGNS = { error: ["✕", "Error"], warning: ["!", "Warning"], info: ["i", "Note"] };

// A control for one option of the table reader.
export function settingControl({ table, key, label, value, choices, several }, channel) {
  const send = (chosen) => channel.request({ type: "option", table, key, value: chosen });
  if (several) return el("div.fw-setting", {}, label, groupPicker({ key, label, value, choices }, send));
  const attributes = { "data-key": key, "aria-label": label };
  const field = choices.length
    ? select(value ? choices : [["", "Choose…"], ...choices], value, send, attributes)
    : textBox({ class: "fw-value", value, ...attributes }, send);
  return el("label.fw-setting", {}, label, field);
}

export function messageView(message, channel, reveal) {
  const [sign, name] = MESSAGE_SIGNS[message.level];
  return el(
    `div.fw-message.fw-${message.level}`,
    { role: message.level === "error" ? "alert" : null },
    el("span.fw-sign", { role: "img", "aria-label": name, "data-sign": sign }),
    el("span.fw-text", {}, message.text),
    message.setting && settingControl(message.setting, channel),
    message.confirm && button("Confirm all", () => channel.request({ type: "confirm" })),
    message.resume && button("Calculate", () => channel.request({ type: "resume" })),
    (message.actions ?? []).map(([label, action]) => button(label, action)),
    (message.links ?? []).map(([label, request]) => button(label, () => channel.request(request))),
    message.skip && button("Skip bad cells", () => channel.request({ type: "option", ...message.skip })),
    message.cell && button("Show the cell", () => reveal(message.cell)),
  );
}
