// The progress of background work, with its Cancel button.
import { button, el } from "./dom.js";

export function progressView(channel) {
  const task = el("span");
  const bar = el("progress", { max: 1, "aria-label": "Progress" });
  const cancel = button("Cancel", () => channel.request({ type: "cancel" }));
  const node = el("div.fw-progress", { hidden: true }, task, bar, cancel);

  function update(progress) {
    node.hidden = !progress;
    task.textContent = progress?.label ?? "";
    bar.value = progress?.fraction ?? 0;
  }
  return { node, update };
}
