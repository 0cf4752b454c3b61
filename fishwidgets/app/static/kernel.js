// A connection to a Jupyter kernel, which comes back after a drop.
const LONGEST_PAUSE_MS = 8000;

const randomId = () => [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(16)).join("");

// Listeners are called as those of JupyterLab's kernel are, so that a page works under both.
function signal() {
  const listeners = new Set();
  return {
    connect: (listener) => listeners.add(listener),
    disconnect: (listener) => listeners.delete(listener),
    emit: (value) => listeners.forEach((listener) => listener(null, value)),
  };
}

// A message with buffers is a count, that many offsets, the message as JSON, and the buffers.
function packed(message, buffers) {
  if (!buffers.length) return JSON.stringify(message);
  const parts = [new TextEncoder().encode(JSON.stringify(message)), ...buffers];
  const table = new DataView(new ArrayBuffer(4 * (parts.length + 1)));
  table.setUint32(0, parts.length);
  let offset = table.byteLength;
  parts.forEach((part, i) => {
    table.setUint32(4 * (i + 1), offset);
    offset += part.byteLength;
  });
  return new Blob([table, ...parts]);
}

function unpacked(data) {
  if (typeof data === "string") return { ...JSON.parse(data), buffers: [] };
  const table = new DataView(data);
  const starts = Array.from({ length: table.getUint32(0) }, (_, i) => table.getUint32(4 * (i + 1)));
  const [text, ...buffers] = starts.map((start, i) => new DataView(data.slice(start, starts[i + 1])));
  return { ...JSON.parse(new TextDecoder().decode(text)), buffers };
}

export function connectKernel(id, onOpen, onMessage) {
  const session = randomId();
  const address = `${location.origin.replace("http", "ws")}/api/kernels/${id}/channels?session_id=${session}`;
  const kernel = { id, send, randomId, statusChanged: signal(), connectionStatusChanged: signal() };
  const unsent = [];
  let socket;
  let failures = 0;

  function open() {
    socket = new WebSocket(address);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      failures = 0;
      unsent.splice(0).forEach((message) => socket.send(message));
      onOpen(kernel);
      kernel.connectionStatusChanged.emit("connected");
    };
    socket.onmessage = ({ data }) => {
      const { header, content, buffers } = unpacked(data);
      if (header.msg_type === "status") kernel.statusChanged.emit(content.execution_state);
      else onMessage(header.msg_type, content, buffers);
    };
    socket.onclose = () => {
      kernel.connectionStatusChanged.emit("connecting");
      setTimeout(open, Math.min(250 * 2 ** failures++, LONGEST_PAUSE_MS));
    };
  }

  function send(type, content, { buffers = [], metadata = {} } = {}) {
    const header = { msg_id: randomId(), msg_type: type, session, username: "", version: "5.3", date: new Date().toISOString() };
    const message = packed({ header, parent_header: {}, metadata, content, channel: "shell" }, buffers);
    if (socket.readyState === WebSocket.OPEN) socket.send(message);
    else unsent.push(message);
  }

  // This code tells the server that the tab left on purpose, and that its kernel can go.
  addEventListener("pagehide", () => ((socket.onclose = null), socket.close(1000)));
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  open();
  return kernel;
}
