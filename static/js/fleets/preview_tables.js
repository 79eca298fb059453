// The parts of a fleet list's preview: its columns, its rows, and the dialog in which a row is mended.
import { ask } from "../api.js";
import { button, capitalised, el } from "../dom.js";
import { drawFields, refreshFields, showFindings } from "../fields.js";
import { Store } from "../store.js";
import { showValue } from "../text.js";
import { table } from "./dialogs.js";

const PAGE = 100;
const UNLISTED = ["name", "count", "guessed"];

function select(label, options, chosen, choose) {
  const option = ([value, title]) => el("option", { value, selected: String(value) === String(chosen ?? "") }, title);
  return el("select", { "aria-label": label, onchange: ({ target }) => choose(target.value) }, options.map(option));
}

/** `remap(mapping, renumbered)`: another sheet has other rows, so their fixes go. */
export function mappingFields({ sheets, mapping, columns }, meanings, remap) {
  const field = (title, control, kind = "") => el("div", { class: `field ${kind}` }, el("label", {}, title), control);
  const sheet = select("Лист", [...sheets.entries()], mapping.sheet, (value) => remap({ sheet: Number(value) }, true));
  const onchange = ({ target }) => remap({ sheet: mapping.sheet, header_row: target.value === "" ? null : Math.trunc(target.value) });
  const header = el("input", { type: "number", min: 0, value: mapping.header_row, "aria-label": "Последняя строка шапки", onchange });
  const chosen = [...mapping.columns];
  const meaning = (column, at) =>
    select(`Столбец ${column.letter}`, [["", "не читать"], ...meanings], chosen[at], (value) => {
      chosen[at] = value || null;
      remap({ ...mapping, columns: chosen });
    });
  const rows = columns.map((column, at) => [column.letter, column.heading, column.samples.join("; "), meaning(column, at)]);
  return [
    el("div", { class: "fields" }, sheets.length > 1 && field("Лист", sheet, "roomy"), field("Последняя строка шапки", header)),
    table(["", "Заголовок", "Значения", "Что в столбце"], rows),
  ];
}

function facts(unit, description) {
  const filled = description.fields.filter((field) => !UNLISTED.includes(field.name) && unit[field.name] != null && field.kind !== "object");
  const text = (field, value) => {
    if (field.kind === "flag") return `${field.title}: ${value ? "да" : "нет"}`;
    const option = field.options?.find((each) => each.value === value);
    return option?.title ?? (field.unit ? `${showValue(value)} ${field.unit}` : `${field.title.toLowerCase()} ${showValue(value)}`);
  };
  const fact = (field) => el("span", { class: unit.guessed.includes(field.name) && "guess", title: field.title }, text(field, unit[field.name]));
  return filled.flatMap((field, at) => [at ? ", " : "", fact(field)]);
}

function verdict(row) {
  const finding = (each) => el("p", { class: `finding ${each.level}` }, `${each.place}: ${each.message}`);
  const reason = (each) => el("small", { class: each.is_guess ? "guess" : "muted" }, each.text);
  return [row.title, ...row.reasons.map(reason), ...row.findings.map(finding)];
}

/** A long list is shown a page at a time. `view.shown` outlives the redrawing. */
function paged(items, view, draw) {
  const box = el("div");
  const show = () => {
    const left = items.length - (view.shown ??= PAGE);
    const more = left > 0 && button(`Показать ещё (осталось ${left})`, () => ((view.shown += PAGE), show()));
    box.replaceChildren(draw(items.slice(0, view.shown)), more ? el("p", { class: "actions" }, more) : "");
  };
  show();
  return box;
}

/** Rows that need mending come first. */
export function rowsTable(rows, description, view, { mend, skip }) {
  const link = (title, row, action) => button(title, () => action(row), { class: "link", "aria-label": `${title} строку ${row.row}` });
  const line = (row) =>
    el("tr", { class: !row.class && "unclassed" },
      el("td", { class: "tight muted" }, String(row.row)),
      el("td", { title: row.text }, row.unit.name, row.model && row.model !== row.unit.name && el("small", { class: "muted" }, `в каталоге: ${row.model}`)),
      el("td", { class: row.unit.guessed.includes("count") ? "num guess" : "num" }, showValue(row.unit.count)),
      el("td", {}, facts(row.unit, description)),
      el("td", {}, verdict(row)),
      el("td", { class: "tight" }, link("Исправить", row, mend), " · ", link("Пропустить", row, skip)));
  const head = ["Строка", "Марка и модель", "Шт.", "Прочитано", "Класс для расчёта", ""].map((title) => el("th", {}, title));
  const sorted = rows.toSorted((a, b) => Boolean(a.class) - Boolean(b.class));
  return paged(sorted, view, (shown) => el("table", {}, el("thead", {}, el("tr", {}, head)), el("tbody", {}, shown.map(line))));
}

export function skippedTable(skipped, view, restore) {
  const canRestore = (row) => !["title", "header"].includes(row.why);
  const cells = (row) => [String(row.row), row.text, row.title, canRestore(row) && button("Считать машиной", () => restore(row), { class: "link" })];
  return paged(skipped, view, (shown) => table(["Строка", "Содержимое", "Почему пропущена", ""], shown.map(cells)));
}

/** Resolves to the fields that the user changed, null for a cleared one; or to undefined. */
export async function askMending(row, description) {
  const store = new Store(description, structuredClone(row.unit));
  const form = drawFields(store, [], (path) => !["analogue", "own_factors"].includes(path[0]));
  store.listeners.push(() => refreshFields(form));
  showFindings(form, row.findings);
  const content = el("div", {}, el("p", { class: "muted text" }, capitalised(row.text)), form);
  if (!(await ask(`Строка ${row.row}`, content, [["Применить", true], ["Отмена"]]))) return undefined;
  const unreadable = row.findings.filter((finding) => finding.code === "unreadable").map((finding) => finding.path[0]);
  const isChanged = ({ name, hidden }) => !hidden && (store.value[name] !== row.unit[name] || unreadable.includes(name));
  return Object.fromEntries(description.fields.filter(isChanged).map(({ name }) => [name, store.value[name] ?? null]));
}
