// Errors and warnings of a grid: at their cells, in its pane, and listed under it.
import { readCell } from "./columns.js";
import { button, el } from "./dom.js";
import { focusField, messageOf, presetFields, presetOf, showFindings } from "./fields.js";

const LISTED = 30;
const NOT_A_PRESET = "Класс не распознан или подходит несколько: выберите его из списка";

export function showGridFindings(grid, findings) {
  for (const cell of grid.table.querySelectorAll("[data-level]")) {
    delete cell.dataset.level;
    cell.title = "";
  }
  const placed = findings.map((finding) => place(grid, finding));
  const distinct = [...new Map(placed.map((each) => [each.text, each])).values()];
  for (const { cell, level, message } of distinct) {
    if (cell && cell.dataset.level !== "error") Object.assign(cell, { title: message }).dataset.level = level;
  }
  const line = (placed) => el("li", { class: placed.level }, button(placed.text, () => goTo(grid, placed), { class: "link" }));
  const more = distinct.length > LISTED ? el("li", { class: "muted" }, `и ещё ${distinct.length - LISTED}`) : "";
  grid.list.replaceChildren(...distinct.slice(0, LISTED).map(line), more);
  showFindings(grid.pane, placed.filter((each) => each.row === grid.row && !each.inCell).map((each) => each.finding));
}

function goTo(grid, { finding, row, at, inCell }) {
  grid.focus(row, Math.max(at, 0));
  if (!inCell) focusField(grid.pane, finding.path);
}

function place(grid, finding) {
  const [row, ...rest] = finding.path.slice(grid.path.length);
  const at = nearestColumn(grid.columns, rest);
  const column = grid.columns[at];
  const cell = column ? grid.input(row, at)?.parentElement : grid.input(row, 0)?.closest("tr").firstChild;
  const ofPreset = column?.kind === "preset" && [undefined, ...presetFields(column.field)].includes(rest[column.path.length]);
  const isUnmatched = ofPreset && !presetOf(column.field, grid.store.get([...grid.rowPath(row), ...column.path]));
  const isBlank = isUnmatched ? !readCell(grid.store, grid.rowPath(row), column) : finding.code === "missing";
  const message = isBlank ? "Не заполнено" : isUnmatched ? NOT_A_PRESET : messageOf(grid.store, finding);
  const field = ofPreset ? column.field : grid.store.fieldAt([...grid.path, ...rest.filter((key) => typeof key === "string")]);
  const where = row === undefined ? "" : `Строка ${row + 1}${rest.length && field ? `, «${field.title}»` : ""}. `;
  const inCell = ofPreset || (column?.kind !== "pane" && column?.path.join() === rest.join());
  return { finding, row, at, cell, message, inCell, text: where + message, level: isBlank ? "missing" : finding.level };
}

/** The column that shares the most of its path with the finding's, or -1. */
function nearestColumn(columns, path) {
  const score = (column) => {
    if (column.kind === "month" && ![undefined, column.month].includes(path[column.path.length])) return 0;
    const differsAt = column.path.findIndex((key, at) => key !== path[at]);
    return differsAt < 0 ? 2 * column.path.length + 1 : 2 * differsAt;
  };
  const scores = columns.map(score);
  return Math.max(...scores) > 0 ? scores.indexOf(Math.max(...scores)) : -1;
}
