// The table editor: a page of text cells. Python parses them, and keeps the whole table.
import { button, el, fill, refill } from "./dom.js";

export function pager(what, first, size, total, go) {
  if (total <= size) return null;
  const last = Math.min(first + size, total);
  return el(
    "span.fw-pager",
    {},
    button("‹", () => go(first - size), { disabled: first === 0, "aria-label": `Earlier ${what}` }),
    `${what} ${first + 1}–${last} of ${total}`,
    button("›", () => go(first + size), { disabled: last === total, "aria-label": `Later ${what}` }),
  );
}

export function tableEditor(channel) {
  const scroller = el("div.fw-scroller");
  const tools = el("div.fw-tools");
  const node = el("div.fw-editor", {}, tools, scroller);
  let table;
  let grid;
  let shape = "";
  let selected = null;
  let wanted = null;

  const cellAt = (row, column) => scroller.querySelector(`[data-key="${row},${column}"]`);
  const look = (row, column) => channel.request({ type: "look", tab: "data", table, row, column });

  function reshape(change) {
    const [row, column] = selected ?? [grid.height - 1, grid.width - 1];
    channel.request({ type: "shape", table, change, row, column });
    if (change === "add_row") wanted = [row + 1, selected ? column : 0];
    if (change === "add_column") wanted = [grid.top, column + 1];
    if (wanted) turnTo(...wanted);
  }

  function turnTo(row, column) {
    const [top, left] = [row - (row % grid.pageRows), column - (column % grid.pageColumns)];
    if (top !== grid.top || left !== grid.left) look(top, left);
  }

  function moveTo(row, column) {
    if (row < 0 || column < 0 || row >= grid.height || column >= grid.width) return;
    const target = cellAt(row, column);
    if (target) return target.focus(), target.select();
    wanted = [row, column];
    turnTo(row, column);
  }

  function cell(row, column, letter) {
    const input = el("input", { type: "text", autocomplete: "off", spellcheck: "false", size: 1 });
    input.dataset.key = `${row},${column}`;
    input.setAttribute("aria-label", `Row ${row + 1}, column ${letter}`);
    // One stop for the Tab key; arrow keys move within the table.
    input.tabIndex = row === grid.top && column === grid.left ? 0 : -1;
    const commit = () => {
      if (!input.typing) return;
      input.typing = false;
      channel.request({ type: "cell", table, row, column, text: input.value }, `cell ${row},${column}`);
    };
    input.addEventListener("input", () => (input.typing = true));
    input.addEventListener("blur", commit);
    input.addEventListener("focus", () => ((selected = [row, column]), showTools()));
    input.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text");
      if (!/[\t\n\r]/.test(text.replace(/[\r\n]+$/, ""))) return;
      event.preventDefault();
      input.typing = false;
      channel.upload({ type: "paste", table, row, column }, new TextEncoder().encode(text).buffer);
    });
    input.addEventListener("keydown", (event) => {
      const whole = input.selectionEnd - input.selectionStart === input.value.length;
      const step = {
        ArrowUp: [-1, 0],
        ArrowDown: [1, 0],
        Enter: [event.shiftKey ? -1 : 1, 0],
        ArrowLeft: (whole || input.selectionEnd === 0) && [0, -1],
        ArrowRight: (whole || input.selectionStart === input.value.length) && [0, 1],
        Tab: input.typing && cellAt(row, column + (event.shiftKey ? -1 : 1)) && [0, event.shiftKey ? -1 : 1],
      }[event.key];
      if (event.key === "Escape") [input.value, input.typing] = [input.defaultValue, false];
      if (!step) return;
      event.preventDefault();
      commit();
      moveTo(row + step[0], column + step[1]);
    });
    return el("td", {}, input);
  }

  function showTools() {
    const [row, column] = selected ?? [];
    const letter = selected && grid.columns[column - grid.left]?.[0];
    const tool = (label, change, enabled = true) =>
      button(label, () => reshape(change), { disabled: !enabled, "data-key": change });
    refill(
      tools,
      tool("Add row", "add_row"),
      tool("Add column", "add_column"),
      tool(`Remove row ${selected ? row + 1 : ""}`.trim(), "remove_row", selected),
      tool(`Remove column ${letter ?? ""}`.trim(), "remove_column", letter),
      pager("rows", grid.top, grid.pageRows, grid.height, (top) => look(top, grid.left)),
      pager("columns", grid.left, grid.pageColumns, grid.width, (left) => look(grid.top, left)),
    );
  }

  function build() {
    const heads = grid.columns.map(([letter]) => el("th", { scope: "col" }, letter, el("small")));
    const rows = grid.rows.map((_, i) =>
      el(
        "tr",
        {},
        el("th", { scope: "row" }, String(grid.top + i + 1)),
        grid.columns.map(([letter], j) => cell(grid.top + i, grid.left + j, letter)),
      ),
    );
    const head = el("thead", {}, el("tr", {}, el("td"), heads));
    refill(scroller, el("table.fw-grid", {}, head, el("tbody", {}, rows)));
  }

  function update(name, next) {
    if (name !== table) selected = null;
    [table, grid] = [name, next];
    node.hidden = !grid;
    if (!grid) return fill(scroller), (shape = "");
    if (selected && (selected[0] >= grid.height || selected[1] >= grid.width)) selected = null;
    const now = [table, grid.top, grid.left, grid.rows.length, grid.columns.length].join();
    if (now !== shape) build();
    shape = now;
    scroller.querySelectorAll("thead small").forEach((role, j) => (role.textContent = grid.columns[j][1]));
    const widths = grid.columns.map((_, j) => Math.max(...grid.rows.map((cells) => cells[j].length)));
    scroller.querySelectorAll("tbody tr").forEach((line, i) => {
      const row = grid.top + i;
      line.className = row === grid.header ? "fw-headings" : grid.skipped.includes(row) ? "fw-skipped" : "";
      line.querySelectorAll("input").forEach((input, j) => {
        const column = grid.left + j;
        input.defaultValue = grid.rows[i][j];
        const outdated = input.typing || channel.isPending(`cell ${row},${column}`);
        if (!outdated && input.value !== grid.rows[i][j]) input.value = grid.rows[i][j];
        input.style.minWidth = `${Math.min(Math.max(widths[j], 6), 24) + 3}ch`;
        input.setAttribute("aria-invalid", row === grid.bad?.[0] && column === grid.bad?.[1]);
      });
    });
    showTools();
    if (wanted && node.isConnected && cellAt(...wanted)) {
      moveTo(...wanted);
      wanted = null;
    }
  }

  function reveal({ table: name, row, column }) {
    if (name === table && grid && node.isConnected && cellAt(row, column)) return moveTo(row, column);
    wanted = [row, column];
    channel.request({ type: "look", tab: "data", table: name, row, column });
  }
  return { node, update, reveal };
}
