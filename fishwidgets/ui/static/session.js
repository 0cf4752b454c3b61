// Binder ends a session after ten minutes with no traffic to its kernel, and with it its address.

const BETWEEN_SIGNS_MS = 2 * 60_000;
const IN_USE_FOR_MS = 60 * 60_000;

// Shared by all pages of this tab.
const activity = (window.fishwidgetsActivity ??= watchActivity());

function watchActivity() {
  const times = { used: Date.now(), signalled: Date.now() };
  for (const kind of ["pointerdown", "keydown", "wheel", "input"]) {
    addEventListener(kind, () => (times.used = Date.now()), { capture: true, passive: true });
  }
  return times;
}

function pageSettings() {
  return JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
}

// `fishwidgets serve` ends no session that is connected, and its address stays the same.
export const isHosted = () => "baseUrl" in pageSettings() && !pageSettings().fishwidgetsServes;

// Returns a function that stops it.
export function keepAlive(channel) {
  const timer = setInterval(() => {
    const now = Date.now();
    const wanted = document.visibilityState === "visible" && now - activity.used < IN_USE_FOR_MS;
    if (!wanted || now - activity.signalled < BETWEEN_SIGNS_MS || !isHosted()) return;
    activity.signalled = now;
    channel.request({ type: "alive" }, "alive");
  }, BETWEEN_SIGNS_MS / 4);
  return () => clearInterval(timer);
}

// Whether something answers in the server's place, as a hub does for a server that has gone.
export async function hasEnded() {
  try {
    return !(await fetch(`${pageSettings().baseUrl}api`, { cache: "no-store", redirect: "manual" })).ok;
  } catch {
    return false;
  }
}
