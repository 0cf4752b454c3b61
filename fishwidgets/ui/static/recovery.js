// The browser keeps a copy of the user's work, in case Python or the connection to it is lost.
import { saveFile } from "./files.js";
import { hasEnded, isHosted, keepAlive } from "./session.js";

const HARMLESS_REQUESTS = ["hello", "resize", "look", "hover", "download", "backup", "alive"];
const KEPT_FOR_MS = 7 * 24 * 60 * 60_000;
const NEW_SESSION = "To start a new one, open the link that first brought you here; reloading cannot.";
const LOST = {
  ended: `This session has ended. ${NEW_SESSION}`,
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

// A new session has a new address and often a new tab, so only the site's own storage can reach
// it. Others may use this browser too, so work is put there only when its session is lost.
function leftBehind(key, text) {
  try {
    if (text) localStorage.setItem(key, JSON.stringify({ text, time: Date.now() }));
    const found = text !== "" && JSON.parse(localStorage.getItem(key));
    if (found && Date.now() - found.time < KEPT_FOR_MS) return found.text;
    localStorage.removeItem(key);
  } catch {
    // Full or forbidden: the download remains.
  }
  return null;
}

export function workRecovery(model, channel, onChange, onReturn) {
  const kernel = model.widget_manager?.kernel;
  const lost = { ended: false, dead: false, offline: false, silent: false };
  let key = "";
  let lastingKey = "";
  let work = {};
  let timer;
  let probe;
  const stopKeepingAlive = keepAlive(channel);

  function onLossOrReturn() {
    clearTimeout(probe);
    const isLost = lost.offline || lost.dead;
    if (isLost && work.latest) work.isLeft = Boolean(leftBehind(lastingKey, work.latest));
    else if (work.isLeft) work.isLeft = Boolean(leftBehind(lastingKey, ""));
    if (isLost) lookForEnd();
    else lost.ended = false;
  }

  async function lookForEnd() {
    const ended = await hasEnded();
    if (!lost.offline && !lost.dead) return;
    clearTimeout(probe);
    probe = setTimeout(lookForEnd, 10_000);
    if (ended !== lost.ended) (lost.ended = ended), onChange();
  }

  function set(state, now) {
    if (lost[state] === now) return;
    lost[state] = now;
    if (state !== "silent" && isHosted()) onLossOrReturn();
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
    leftBehind(lastingKey, "");
    onChange();
  }

  function messages() {
    const state = Object.keys(lost).find((name) => lost[name]);
    if (!state) {
      const actions = [["Restore", restore], ["Dismiss", dismiss]];
      return work.earlier ? [{ level: "info", text: `Your earlier work in this ${work.isFromAnotherSession ? "browser" : "tab"} was kept.`, actions }] : [];
    }
    const actions = work.latest ? [["Download my work", () => saveFile("fishwidgets-recovered.json", work.latest)]] : [];
    const canReload = document.body.dataset.voila && !lost.ended && (!work.latest || work.isStored);
    if (canReload) actions.push(["Reload", () => location.reload()]);
    const mayHaveEnded = state === "offline" && isHosted() && `If not, the session has ended. ${NEW_SESSION}`;
    const kept = lost.ended ? "Download your work first: the new session may not be able to offer it." : "Your data and settings are kept.";
    const text = [LOST[state], mayHaveEnded, work.latest && kept].filter(Boolean).join(" ");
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
      lastingKey = `fishwidgets ${location.pathname.split("/").pop()} ${workspace}`;
      const id = `${key} ${kernel?.id}`;
      // In JupyterLab a reload keeps the kernel, and the work with it.
      if (!memory.has(id)) {
        const own = document.body.dataset.voila && stored(key);
        memory.set(id, { earlier: own || (isHosted() && leftBehind(lastingKey)), isFromAnotherSession: !own });
      }
      work = memory.get(id);
      if (work.behind) backUpSoon();
    },
    keep(bytes) {
      work.latest = new TextDecoder().decode(bytes);
      work.isStored = stored(key, work.latest);
    },
    close() {
      clearTimeout(timer);
      clearTimeout(probe);
      lost.offline = lost.dead = false;
      stopKeepingAlive();
      kernel?.statusChanged.disconnect(onStatus);
      kernel?.connectionStatusChanged.disconnect(onConnection);
    },
  };
}
