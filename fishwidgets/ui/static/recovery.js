// The browser keeps a copy of the user's work, in case Python or the connection to it is lost.
import { saveFile } from "./files.js";

const HARMLESS_REQUESTS = ["hello", "resize", "look", "hover", "download", "backup"];
const LOST = {
  dead: "Python has stopped, so this page no longer answers.",
  offline: "The connection to Python is lost. The page goes on if it comes back.",
  silent: "Python has not answered for a while. It may only be busy.",
};

// Shared by all pages of this tab, because the workbench replaces one page by another.
const memory = (window.fishwidgetsBackups ??= new Map());

// The tab's storage outlives a reload. It may be full or forbidden; the copy in memory remains.
function stored(key, text) {
  try {
    if (text === undefined) return sessionStorage.getItem(key);
    sessionStorage.removeItem(key);
    if (text) sessionStorage.setItem(key, text);
    return true;
  } catch {
    return null;
  }
}

export function workRecovery(model, channel, onChange, onReturn) {
  const kernel = model.widget_manager?.kernel;
  const lost = { dead: false, offline: false, silent: false };
  let key = "";
  let work = {};
  let timer;

  function set(state, now) {
    if (lost[state] === now) return;
    lost[state] = now;
    if (state === "offline" && !now) onReturn();
    onChange();
  }
  const onStatus = (_, status) => /restarting|dead/.test(status) && set("dead", true);
  const onConnection = (_, status) => set("offline", status !== "connected");
  kernel?.statusChanged.connect(onStatus);
  kernel?.connectionStatusChanged.connect(onConnection);

  function backUpSoon() {
    work.behind = true;
    clearTimeout(timer);
    // Large tables take long to send, so they wait for a longer pause.
    const pause = 800 + (work.latest?.length ?? 0) / 500;
    timer = setTimeout(() => ((work.behind = false), channel.request({ type: "backup" }, "backup")), pause);
  }

  function restore() {
    const bytes = new TextEncoder().encode(work.earlier).buffer;
    channel.upload({ type: "open", name: "your earlier work.json" }, bytes);
    dismiss();
  }

  function dismiss() {
    work.earlier = null;
    if (!work.latest) stored(key, "");
    onChange();
  }

  function messages() {
    const state = Object.keys(lost).find((name) => lost[name]);
    if (!state) {
      const actions = [["Restore", restore], ["Dismiss", dismiss]];
      return work.earlier ? [{ level: "info", text: "Your earlier work in this tab was kept.", actions }] : [];
    }
    const actions = work.latest ? [["Download my work", () => saveFile("fishwidgets-recovered.json", work.latest)]] : [];
    const canReload = document.body.dataset.voila && (!work.latest || work.isStored);
    if (canReload) actions.push(["Reload", () => location.reload()]);
    const text = `${LOST[state]} ${work.latest ? "Your data and settings are kept." : ""}`;
    return [{ level: "error", text, actions }];
  }

  return {
    messages,
    isCutOff: () => Object.values(lost).some(Boolean),
    setSilent: (now) => set("silent", now),
    notice: ({ type }) => HARMLESS_REQUESTS.includes(type) || backUpSoon(),
    belongTo(workspace) {
      if (key) return;
      key = `fishwidgets ${location.pathname} ${workspace}`;
      const id = `${key} ${kernel?.id}`;
      // In JupyterLab a reload keeps the kernel, and the work with it.
      if (!memory.has(id)) memory.set(id, { earlier: document.body.dataset.voila && stored(key) });
      work = memory.get(id);
      if (work.behind) backUpSoon();
    },
    keep(bytes) {
      work.latest = new TextDecoder().decode(bytes);
      work.isStored = stored(key, work.latest);
    },
    close() {
      clearTimeout(timer);
      kernel?.statusChanged.disconnect(onStatus);
      kernel?.connectionStatusChanged.disconnect(onConnection);
    },
  };
}
