// Shows the workbench, which is only boxes and anywidget modules, without Voila's 4 MB of scripts.
import { connectKernel } from "./kernel.js";

const { kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
const starting = document.getElementById("fw-starting");
const models = new Map();
const modules = new Map();
const styleSheets = new Set();
const modelOf = (reference) => models.get(reference.replace("IPY_MODEL_", ""));
const connection = connectKernel(kernelId, askForStates, hear);
let isShown = false;

function remember(id, state) {
  if (!models.has(id)) {
    const listeners = new Set();
    models.set(id, {
      state: {},
      listeners,
      widget_manager: { kernel: connection },
      on: (_, listener) => listeners.add(listener),
      off: (_, listener) => listeners.delete(listener),
      send: (content, _, buffers) => connection.send("comm_msg", { comm_id: id, data: { method: "custom", content } }, { buffers }),
    });
  }
  const model = models.get(id);
  Object.assign(model.state, state);
  model.onChange?.();
}

// After a drop too, since a change of page may have been missed.
function askForStates(kernel) {
  const comm_id = kernel.randomId();
  kernel.send("comm_open", { comm_id, target_name: "jupyter.widget.control", data: {} }, { metadata: { version: "1.0.0" } });
  kernel.send("comm_msg", { comm_id, data: { method: "request_states" } });
}

function hear(type, { comm_id, data }, buffers) {
  if (type === "comm_close") models.delete(comm_id);
  else if (type === "comm_open" || data?.method === "update") remember(comm_id, data.state);
  else if (data?.method === "custom") [...(models.get(comm_id)?.listeners ?? [])].forEach((listener) => listener(data.content, buffers));
  else if (data?.method === "update_states") {
    for (const [id, { state }] of Object.entries(data.states)) remember(id, state);
    if (!isShown) showWorkbench();
  }
}

function showWorkbench() {
  isShown = true;
  const workbench = [...models.values()].find(({ state }) => state._dom_classes?.includes("fw-workbench"));
  if (!workbench) return (starting.textContent = "The workbench could not start. Run `fishwidgets list` on the server to see why.");
  const node = document.createElement("div");
  starting.replaceWith(node);
  show(workbench, node);
}

// Returns a function that takes it away again.
function show(model, node) {
  const { _dom_classes, _esm, children, layout } = model.state;
  node.classList.add(..._dom_classes);
  node.style.width = modelOf(layout).state.width ?? "";
  if (children) return showBox(model, node);
  if (_esm) return showModule(model, node);
  node.textContent = "This part shows only at /voila/render/index.ipynb, or in a notebook.";
  return () => {};
}

function showBox(model, node) {
  const shown = new Map();
  function arrange(references) {
    for (const [reference, child] of shown) {
      if (references.includes(reference)) continue;
      child.close();
      child.node.remove();
      shown.delete(reference);
    }
    for (const reference of references.filter((each) => !shown.has(each) && modelOf(each))) {
      const child = node.appendChild(document.createElement("div"));
      shown.set(reference, { node: child, close: show(modelOf(reference), child) });
    }
  }
  node.classList.add("widget-box");
  model.onChange = () => arrange(model.state.children);
  model.onChange();
  return () => ((model.onChange = null), arrange([]));
}

function showModule(model, node) {
  const { _esm, _css } = model.state;
  if (!styleSheets.has(_css)) document.head.appendChild(document.createElement("style")).textContent = _css;
  styleSheets.add(_css);
  if (!modules.has(_esm)) modules.set(_esm, import(URL.createObjectURL(new Blob([_esm], { type: "text/javascript" }))));
  const rendered = modules.get(_esm).then((module) => node.isConnected && module.default.render({ model, el: node }));
  return () => rendered.then((close) => close && close());
}
