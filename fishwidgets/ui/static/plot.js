// The plot: an image from Python, with a hover read-out, picking, and turning of a 3-D view.
import { el, uniqueId } from "./dom.js";

const PICK_RADIUS = 14;
const SHORTEST_DRAG = 4;
const NARROWEST_FIGURE = 460;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function coordinate({ label, limits: [low, high], log }, fraction) {
  if (!label) return "";
  const value = log ? low * (high / low) ** fraction : low + (high - low) * fraction;
  const decimals = 2 - Math.floor(Math.log10(log ? value : Math.abs(high - low)));
  return `${label} ${value.toFixed(Math.min(Math.max(decimals, 0), 12))}`;
}

// A data address shows sooner than a Blob's, which must pass through another process.
const pngAddress = (view) => `data:image/png;base64,${base64(view)}`;

function base64(view) {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  if (bytes.toBase64) return bytes.toBase64();
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function plotView(channel) {
  const image = el("img", { alt: "", draggable: "false" });
  Object.assign(image.style, { backgroundSize: "100% 100%", printColorAdjust: "exact" });
  const backdrop = new Image();
  const ring = el("div.fw-ring", { hidden: true });
  const readout = el("div.fw-readout", { hidden: true, role: "status" });
  const trail = el("div.fw-trail", { hidden: true });
  const node = el("div.fw-plot", { tabindex: 0, role: "group" }, image, trail, ring, readout);
  let plot = { axes: [], points: [] };
  let pointer = null;
  let current = -1;
  let turning = null;
  let draggedIn = null;
  let grip = null;

  // On a phone the figure is drawn larger and shrunk, so that its labels fit.
  function size() {
    const zoom = Math.max(1, NARROWEST_FIGURE / (node.clientWidth || NARROWEST_FIGURE));
    return { width: node.clientWidth * zoom, height: node.clientHeight * zoom, ratio: devicePixelRatio };
  }

  function position(event) {
    const box = image.getBoundingClientRect();
    return { x: (event.clientX - box.left) / box.width, y: (event.clientY - box.top) / box.height };
  }

  function say(text, at) {
    readout.hidden = !text;
    readout.textContent = text;
    if (!text) return;
    const left = at.x * node.clientWidth + 14;
    const top = at.y * node.clientHeight - readout.offsetHeight - 10;
    readout.style.left = `${Math.max(0, Math.min(left, node.clientWidth - readout.offsetWidth))}px`;
    readout.style.top = `${top < 0 ? top + readout.offsetHeight + 28 : top}px`;
  }

  function highlight(point) {
    ring.hidden = !point;
    if (!point) return;
    Object.assign(ring.style, { left: `${point.x * 100}%`, top: `${point.y * 100}%` });
    say(point.text, point);
  }

  function nearest({ x, y }) {
    const distance = (p) => Math.hypot((p.x - x) * node.clientWidth, (p.y - y) * node.clientHeight);
    const near = plot.points.filter((point) => distance(point) < PICK_RADIUS);
    return near.sort((a, b) => distance(a) - distance(b))[0];
  }

  const holds = ([left, top, right, bottom], { x, y }) => x >= left && x <= right && y >= top && y <= bottom;

  function coordinates({ x, y }) {
    const texts = plot.axes
      .filter(({ box }) => holds(box, { x, y }))
      .flatMap(({ box: [left, top, right, bottom], ...axes }) => [
        coordinate(axes.x, (x - left) / (right - left)),
        coordinate(axes.y, (bottom - y) / (bottom - top)),
      ]);
    return [...new Set(texts)].filter(Boolean).join(", ");
  }

  function hover() {
    const point = nearest(pointer);
    const text = coordinates(pointer);
    node.style.cursor = plot.angles ? "grab" : point ? "pointer" : text && (plot.clickable || plot.draggable) ? "crosshair" : "";
    highlight(point);
    if (point) return;
    if (plot.asks && (text || plot.angles)) channel.request({ type: "hover", ...pointer }, "hover");
    else say(text, pointer);
  }

  function turn([azimuth, elevation], right, down) {
    const around = Math.round(((azimuth - right + 900) % 360) - 180);
    const above = Math.round(Math.max(0, Math.min(90, elevation + down)));
    channel.request({ type: "turn", azimuth: around, elevation: above }, "turn");
  }

  function drag() {
    const { gesture, start } = grip;
    const [right, down] = [(pointer.x - start.x) * node.clientWidth, (pointer.y - start.y) * node.clientHeight];
    grip.hasMoved ||= Math.hypot(right, down) >= SHORTEST_DRAG;
    if (!grip.hasMoved) return;
    ring.hidden = readout.hidden = true;
    trail.hidden = false;
    Object.assign(trail.style, { left: `${start.x * 100}%`, top: `${start.y * 100}%` });
    Object.assign(trail.style, { width: `${Math.hypot(right, down)}px`, rotate: `${Math.atan2(down, right)}rad` });
    channel.request({ type: "drag", gesture, start: [start.x, start.y], ...pointer }, `drag ${gesture}`);
  }

  node.addEventListener("pointerdown", (event) => {
    grip = null;
    if (plot.draggable && event.button === 0 && event.pointerType !== "touch") {
      grip = { gesture: uniqueId(), start: position(event), isHeld: true };
      return node.setPointerCapture(event.pointerId);
    }
    // Where a click moves something, a drag is a run of clicks. A finger scrolls instead.
    const canDrag = plot.clickable && !plot.points.length && event.pointerType === "mouse";
    draggedIn = canDrag && plot.axes.find(({ box }) => holds(box, position(event)))?.box;
    if (!plot.angles) return;
    turning = { x: event.clientX, y: event.clientY, angles: plot.angles };
    readout.hidden = true;
    node.setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", (event) => {
    pointer = position(event);
    if (grip?.isHeld) return drag();
    if (event.buttons === 1 && draggedIn && holds(draggedIn, pointer)) {
      return channel.request({ type: "click", ...pointer }, "drag");
    }
    if (!turning) return hover();
    turn(turning.angles, (event.clientX - turning.x) / 2.5, (event.clientY - turning.y) / 2.5);
  });
  node.addEventListener("lostpointercapture", () => {
    [turning, trail.hidden] = [null, true];
    if (grip) grip.isHeld = false;
  });
  for (const leaving of ["pointerleave", "blur"]) {
    node.addEventListener(leaving, () => {
      [pointer, current] = [null, -1];
      if (leaving !== "blur") draggedIn = null;
      ring.hidden = readout.hidden = true;
    });
  }
  node.addEventListener("click", (event) => {
    if (!plot.angles && !grip?.hasMoved) channel.request({ type: "click", ...position(event) });
  });
  node.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    const count = plot.points.length;
    if (arrow && plot.angles) {
      turn(plot.angles, arrow[0] * 10, arrow[1] * 10);
    } else if (arrow && count) {
      current = (Math.max(current + arrow[0] + arrow[1], -1) + count) % count;
      highlight(plot.points[current]);
    } else if ((event.key === "Enter" || event.key === " ") && plot.points[current]) {
      channel.request({ type: "click", x: plot.points[current].x, y: plot.points[current].y });
    } else {
      return;
    }
    event.preventDefault();
  });

  // So that "Copy image" and "Save image" give the axes too.
  node.addEventListener("contextmenu", () => {
    if (!image.complete || !backdrop.naturalWidth) return;
    const canvas = el("canvas", { width: image.naturalWidth, height: image.naturalHeight });
    for (const layer of [backdrop, image]) canvas.getContext("2d").drawImage(layer, 0, 0);
    image.src = canvas.toDataURL();
  });

  let reported = null;
  let timer;
  const observer = new ResizeObserver(() => {
    const now = size();
    if (!now.width || JSON.stringify(now) === reported) return;
    const type = reported ? "resize" : "hello";
    reported = JSON.stringify(now);
    clearTimeout(timer);
    if (type === "hello") channel.request({ type, ...now });
    else timer = setTimeout(() => channel.request({ type, ...now }, type), 120);
  });
  observer.observe(node);

  // The axes come only when they change, and lie behind the data.
  function update(next, data, axes) {
    plot = next;
    if (axes) image.style.backgroundImage = `url(${(backdrop.src = pngAddress(axes))})`;
    image.src = pngAddress(data);
    image.alt = next.description;
    const keys = next.angles ? " Arrow keys turn it." : " Arrow keys choose a point; Enter toggles it.";
    node.setAttribute("aria-label", `Plot.${next.angles || next.points.length ? keys : ""}`);
    node.classList.toggle("fw-turnable", Boolean(next.angles));
    if (current >= 0) highlight(plot.points[current]);
    else if (pointer && !turning && !grip?.isHeld) hover();
  }

  return {
    node,
    update,
    greet: () => channel.request({ type: "hello", ...size() }),
    answer: (text) => pointer && !turning && ring.hidden && say(text || coordinates(pointer), pointer),
    close: () => (observer.disconnect(), clearTimeout(timer)),
  };
}
