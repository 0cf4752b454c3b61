// One request to Python at a time. Waiting requests with the same key merge into the newest.
import { uniqueId } from "./dom.js";

const CHUNK_BYTES = 1 << 20;
const PATIENCE_MS = 12000;

// The other half is ui/patches.py.
function patched(old, patch) {
  if (Array.isArray(patch)) return patch[0];
  const next = Array.isArray(old) ? [...old] : { ...old };
  for (const [key, change] of Object.entries(patch)) next[key] = patched(old[key], change);
  return next;
}

export class Channel {
  constructor(model, onMessage, { onSilence = () => {}, onRequest = () => {}, onGap = () => {} } = {}) {
    this.model = model;
    this.name = uniqueId();
    this.sent = 0;
    this.queue = [];
    this.inFlight = null;
    this.onSilence = onSilence;
    this.onRequest = onRequest;
    this.known = {};
    this.listener = ({ patches = {}, number, ...message }, buffers) => {
      this.onSilence(false);
      if (message.ack && message.ack === this.inFlight?.id) this.next();
      // After a lost message, a patch could leave an old number standing among new ones.
      const missed = this.heard && number !== this.heard + 1;
      this.heard = number;
      if (missed) this.known = {};
      if (missed) onGap();
      for (const [part, patch] of Object.entries(patches)) {
        if (part in this.known) message[part] = patched(this.known[part], patch);
      }
      Object.assign(this.known, message);
      onMessage(message, buffers);
    };
    model.on("msg:custom", this.listener);
  }

  request(message, key = null) {
    const waiting = key && this.queue.at(-1);
    if (waiting && waiting.key === key) waiting.message = message;
    else this.queue.push({ message, key });
    if (!this.inFlight) this.next();
  }

  upload(message, bytes) {
    for (let offset = 0; offset === 0 || offset < bytes.byteLength; offset += CHUNK_BYTES) {
      const more = offset + CHUNK_BYTES < bytes.byteLength;
      const buffers = [bytes.slice(offset, offset + CHUNK_BYTES)];
      this.queue.push({ message: { ...message, offset, more }, buffers });
    }
    if (!this.inFlight) this.next();
  }

  // Whether Python has yet to see a request with this key, so that its reply may be outdated.
  isPending(key) {
    return this.inFlight?.key === key || this.queue.some((item) => item.key === key);
  }

  // Every view of a widget hears every reply.
  isOwn(message) {
    return message.ack?.startsWith(`${this.name} `);
  }

  next() {
    clearTimeout(this.timer);
    this.inFlight = this.queue.shift() ?? null;
    if (!this.inFlight) return;
    this.inFlight.id = `${this.name} ${this.sent++}`;
    this.timer = setTimeout(() => {
      this.onSilence(true);
      this.next();
    }, PATIENCE_MS);
    const { message, id, buffers } = this.inFlight;
    this.onRequest(message);
    this.model.send({ ...message, id }, undefined, buffers);
  }

  close() {
    clearTimeout(this.timer);
    this.model.off("msg:custom", this.listener);
  }
}
