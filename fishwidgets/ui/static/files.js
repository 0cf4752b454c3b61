// Files into and out of the browser.
import { el } from "./dom.js";

const MEGABYTE = 1024 * 1024;

// Gives a hidden file input, and a function that opens it for a table.
export function filePicker(channel, limits, refuse) {
  let table = "";
  const accept = ".csv,.tsv,.txt,.dat,.prn,.xlsx,.xlsm,.xls,.json";
  const node = el("input", { type: "file", accept, hidden: true, "aria-label": "File to open" });

  async function send(file, target = "") {
    const limit = file.name.toLowerCase().endsWith(".json") ? limits().saved : limits().table;
    if (file.size > limit) {
      const size = (file.size / MEGABYTE).toFixed(1);
      return refuse(
        `${file.name} is ${size} MB, and the limit is ${limit / MEGABYTE} MB. ` +
          "Remove the columns that are not needed, or group the fish into classes.",
      );
    }
    try {
      channel.upload({ type: "open", name: file.name, table: target }, await file.arrayBuffer());
    } catch {
      refuse(`${file.name} could not be read. If it is open in another program, close it there.`);
    }
  }

  node.addEventListener("change", async () => {
    if (node.files[0]) await send(node.files[0], table);
    [node.value, table] = ["", ""];
  });
  return { node, send, open: (target = "") => ((table = target), node.click()) };
}

export function acceptDrops(node, picker) {
  node.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  node.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files[0]) return;
    event.preventDefault();
    picker.send(event.dataTransfer.files[0]);
  });
}

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
