// The control of each kind of simple field. A control writes to the store as the user types.
import { toast } from "./api.js";
import { combo } from "./combo.js";
import { button, el } from "./dom.js";
import { MONTHS, matching, readClipboard, readNumber, showValue, theOnly } from "./text.js";

const LONGEST_PLAIN_LIST = 12;

function numberInput(value, write, attributes) {
  const input = el("input", { type: "text", inputmode: "decimal", class: "number", autocomplete: "off", ...attributes });
  input.value = showValue(value);
  input.addEventListener("input", () => write(readNumber(input.value)));
  return input;
}

function number(store, path, field, id) {
  const input = numberInput(store.get(path), (value) => store.set(path, value), { id, placeholder: showValue(field.default) });
  input.refresh = () => {
    const value = store.get(path);
    const isChanged = ["number", "undefined"].includes(typeof value) && value !== readNumber(input.value);
    if (isChanged && input !== document.activeElement) input.value = showValue(value);
  };
  return input;
}

function text(store, path, field, id) {
  const type = /password/.test(field.name) ? "password" : "text";
  const input = field.long || field.name === "text" ? el("textarea", { id, rows: field.name === "comment" ? 1 : 3 }) : el("input", { id, type });
  input.value = showValue(store.effective(path));
  input.addEventListener("input", () => store.set(path, input.value || (field.default ? "" : undefined)));
  return input;
}

function flag(store, path, field, id) {
  if (field.default === null && !field.required) {
    const options = [{ value: true, title: "да" }, { value: false, title: "нет" }];
    return choice(store, path, { ...field, options, blank: "по умолчанию" }, id);
  }
  const input = el("input", { id, type: "checkbox", checked: store.effective(path) === true });
  input.addEventListener("change", () => store.set(path, input.checked));
  return input;
}

function choice(store, path, field, id) {
  const current = () => field.options.findIndex((option) => option.value === store.effective(path));
  if (field.options.length > LONGEST_PLAIN_LIST) {
    const shown = () => field.options[current()]?.title ?? showValue(store.get(path));
    return searchable(field.options, shown, (option, typed) => store.choose(path, option ?? { value: typed }), id);
  }
  const blank = (field.default === null || current() < 0) && el("option", { value: -1 }, field.blank ?? "—");
  const select = el("select", { id }, blank, field.options.map((option, at) => el("option", { value: at }, option.title)));
  select.refresh = () => (select.value = current());
  select.refresh();
  select.addEventListener("change", () => store.choose(path, field.options[select.value]));
  return select;
}

/** `write` gets the item, or else the text that matches none, or neither for a blank. */
export function searchable(items, shown, write, id) {
  const input = el("input", { id, type: "text", class: "choice", autocomplete: "off", placeholder: "Начните вводить" });
  const settle = (item, typed) => (write(item, typed), (input.value = shown()));
  input.value = shown();
  input.addEventListener("focus", () => input.select());
  input.addEventListener("change", () => {
    const typed = input.value.trim() || undefined;
    if (input.value !== shown()) settle(typed && theOnly(items, typed), typed);
  });
  combo(input, { search: (typed) => matching(items, typed), choose: settle });
  return input;
}

/** A row of numbers. A row or a column pasted from Excel spreads along it. */
function numbers(store, path, field, id) {
  const names = field.parts ?? MONTHS;
  const write = (at, value) => {
    const values = [...(Array.isArray(store.effective(path)) ? store.effective(path) : names.map(() => null))];
    values[at] = value ?? null;
    store.set(path, values.some((each) => each !== null) ? values : undefined);
  };
  const inputs = names.map((name, at) =>
    numberInput(store.effective(path)?.[at], (value) => write(at, value), {
      id: at ? null : id,
      "aria-label": `${field.title}, ${name}`,
      "data-path": [...path, at].join("."),
      onpaste: (event) => spread(event, inputs.slice(at)),
    }),
  );
  const cells = inputs.map((input, at) => el("label", {}, input, el("small", {}, names[at])));
  return el("div", { class: field.parts ? "parts" : "parts twelve" }, cells);
}

const pastedCells = (event) => readClipboard(event.clipboardData.getData("text/plain")).flat();

function spread(event, inputs) {
  const cells = pastedCells(event);
  if (cells.length < 2) return;
  event.preventDefault();
  inputs.slice(0, cells.length).forEach((input, at) => {
    input.value = cells[at];
    input.dispatchEvent(new Event("input"));
  });
  const extra = cells.slice(inputs.length).filter((cell) => cell.trim());
  if (extra.length) toast(`Вставлено не всё. Не поместилось значений: ${extra.length}`);
}

function monthly(store, path, field, id) {
  const box = el("div", { class: "monthly" });
  let typed = []; // the twelve numbers come back unless the one that replaced them was changed
  const toggle = () => {
    const value = store.effective(path) ?? null;
    if (Array.isArray(value)) store.set(path, (typed = value)[0] ?? undefined);
    else store.set(path, typed[0] === value ? typed : MONTHS.map(() => value));
    draw();
    box.querySelector("input").focus();
  };
  const spreadOverMonths = (event) => {
    if (pastedCells(event).length < 2) return;
    toggle();
    spread(event, [...box.querySelectorAll("input")]);
  };
  const draw = () => {
    const byMonth = Array.isArray(store.get(path));
    const control = (byMonth ? numbers : number)(store, path, field, id);
    if (!byMonth) control.addEventListener("paste", spreadOverMonths);
    box.replaceChildren(control, button(byMonth ? "одно число на все месяцы" : "по месяцам", toggle, { class: "link" }));
  };
  draw();
  return box;
}

function months(store, path) {
  const boxes = MONTHS.map((_, at) => el("input", { type: "checkbox", checked: store.get(path)?.includes(at + 1) ?? true }));
  const onchange = () => {
    const ticked = boxes.flatMap((box, at) => (box.checked ? [at + 1] : []));
    store.set(path, ticked.length === 12 ? undefined : ticked);
  };
  return el("div", { class: "parts ticks", onchange }, boxes.map((box, at) => el("label", {}, box, el("small", {}, MONTHS[at]))));
}

/** Numbers by key, such as a share for each substance. A few keys are all shown; of many, the user picks. */
function mapping(store, path, field) {
  return (field.options.length <= LONGEST_PLAIN_LIST ? fixedKeys : pickedKeys)(store, path, field);
}

function fixedKeys(store, path, field) {
  const write = (key, value) => {
    const pairs = Object.entries({ ...store.get(path), [key]: value }).filter(([, each]) => each !== undefined);
    store.set(path, pairs.length ? Object.fromEntries(pairs) : undefined);
  };
  const line = (option) => {
    const value = () => store.get([...path, option.value]);
    const label = el("label", { class: "line", "data-path": [...path, option.value].join(".") },
      numberInput(value(), (typed) => write(option.value, typed), {}), option.title);
    (label.refresh = () => (label.hidden = value() === undefined && !store.offers(path, option)))();
    return label;
  };
  return el("div", { class: "mapping keys" }, field.options.map(line));
}

function pickedKeys(store, path, field) {
  const rows = Object.entries(store.get(path) ?? {});
  const box = el("div", { class: "mapping" });
  const write = () => {
    const filled = rows.filter(([key]) => key !== undefined);
    store.set(path, filled.length ? Object.fromEntries(filled.map(([key, value]) => [key, value ?? null])) : undefined);
  };
  const rename = (row, key) => {
    if (key !== undefined && rows.some((other) => other !== row && other[0] === key)) return toast("Такая строка уже есть");
    row[0] = key;
    write();
  };
  const line = (row) => {
    const free = field.options.filter((option) => !rows.some((other) => other !== row && other[0] === option.value));
    const shown = () => free.find((option) => option.value === row[0])?.title ?? showValue(row[0]);
    const key = searchable(free, shown, (option, typed) => rename(row, option?.value ?? typed));
    const remove = () => (rows.splice(rows.indexOf(row), 1), write(), draw());
    key.setAttribute("aria-label", field.title);
    return el("div", { class: "line" }, key, valueOf(row), button("×", remove, { class: "link", "aria-label": "Убрать" }));
  };
  const valueOf = (row) => numberInput(row[1], (value) => ((row[1] = value), write()), { "aria-label": "Значение" });
  const add = () => (rows.push([undefined, undefined]), draw(), [...box.querySelectorAll(":scope > .line > .choice")].at(-1).focus());
  const draw = () => box.replaceChildren(...rows.map(line), button("+ добавить", add, { class: "link" }));
  draw();
  return box;
}

export const CONTROLS = { number, integer: number, text, flag, choice, numbers, monthly, months, mapping };
