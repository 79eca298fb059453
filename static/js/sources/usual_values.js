// Offers the usual values of each kind of source for blank cells, and fills those that the user ticks.
import { ask, toast } from "../api.js";
import { el } from "../dom.js";
import { labelOf } from "../fields.js";
import { showValue } from "../text.js";

const NAMED = 6;
const CAUTION =
  "Это не замеры и не нормы, а обычные значения, записанные по памяти языковой модели. " +
  "В документах они не будут отличаться от введённых вами. Отметьте те, что верны для объекта.";

/** The rows that each value is for, by the value in words. */
function offersOf(store) {
  const offers = new Map();
  store.value.rows.forEach((cells, row) => {
    const { suggested, derived } = store.factsOf(row);
    const kind = store.fieldAt(["rows", "kind"]).options.find((each) => each.value === (cells.kind ?? derived.kind));
    for (const [name, value] of Object.entries(suggested).filter(([name]) => cells[name] === undefined)) {
      const text = `${labelOf(store.fieldAt(["rows", name]))}: ${showValue(value)} — ${kind?.title}`;
      if (!offers.has(text)) offers.set(text, { name, value, rows: [] });
      offers.get(text).rows.push({ id: cells.id, number: cells.number ?? derived.number });
    }
  });
  return [...offers].sort(([a], [b]) => a.localeCompare(b));
}

export async function offerUsualValues(grid) {
  const offers = offersOf(grid.store);
  if (!offers.length) return toast("Для пустых ячеек этой страницы типовых значений нет");
  const ticks = offers.map(() => el("input", { type: "checkbox" }));
  const lines = offers.map(([text, { rows }], at) => {
    const numbers = rows.slice(0, NAMED).map(({ number }) => String(number).padStart(4, "0")).join(", ");
    const more = rows.length > NAMED ? ` и ещё ${rows.length - NAMED}` : "";
    return el("label", {}, ticks[at], ` ${text} `, el("span", { class: "muted" }, `(${numbers}${more})`));
  });
  const content = el("div", { class: "usual-values" }, el("p", {}, CAUTION), lines);
  if (!(await ask("Типовые значения для пустых ячеек", content, [["Заполнить отмеченное", "fill"], ["Отмена", ""]]))) return;
  const chosen = offers.filter((_, at) => ticks[at].matches(":checked")).map(([, offer]) => offer);
  if (!chosen.length) return toast("Ничего не отмечено");
  grid.change(() => {
    for (const { name, value, rows } of chosen) {
      for (const cells of grid.rows.filter(({ id }) => rows.some((row) => row.id === id))) cells[name] ??= value;
    }
  });
  toast("Заполнено. Вернуть: «Шаг назад» или Ctrl+Z.");
}
