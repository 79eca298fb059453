// A list of objects as a spreadsheet, with the rarer fields of the current row in a pane below it.
import { toast } from "./api.js";
import { columnsOf, itemsOf, monthColumns, readCell, writeCell } from "./columns.js";
import { combo } from "./combo.js";
import { button, el, newId } from "./dom.js";
import { drawFields, lockFields, presetFields, refreshFields } from "./fields.js";
import { keepingFocus, typingOf } from "./focus.js";
import { showGridFindings } from "./grid_findings.js";
import { attachKeys } from "./grid_keys.js";
import { Store } from "./store.js";
import { matching } from "./text.js";

const UNDO_STEPS = 100;
const LONG_CELL = 16; // longer text may be cut off, so it shows on hover too
const WORDY = ["text", "preset", "choice"]; // a page's styles may show these in several lines
const KEYS = [
  "Стрелки и Enter — по ячейкам", "Ctrl+V — из Excel", "Ctrl+D — заполнить вниз", "Ctrl+Z — отменить",
  "F2 — копия строки (по месяцам: на все месяцы)", "F4 — новая строка", "F8 — удалить",
].map((key) => key.replaceAll(" ", "\u00a0")).join(" · ");

export class Grid {
  /**
   * newRow: the values that a row starts with. empty: what to say when there are no rows.
   * suggest(text): for the name column, resolves to items whose `values` fill the row.
   */
  constructor(store, path, { newRow = {}, readonly = false, noun = "Группа", empty = "", suggest = null, limit = 1000 }) {
    Object.assign(this, { store, path, newRow, readonly, noun, empty, suggest, limit, findings: [], history: [], row: 0 });
    this.allColumns = columnsOf(store.fieldAt(path));
    this.byMonth = null;
    this.tabs = el("div", { class: "segments" });
    this.table = el("table", { class: "grid" });
    this.list = el("ul", { class: "grid-findings" });
    this.pane = el("div", { class: "pane" });
    this.pane.addEventListener("input", ({ target }) => this.remember(target), true);
    this.paneTitle = el("h3");
    // The pane shows the first row from the start, but no row is chosen until the user goes into one.
    for (const part of [this.table, this.pane]) part.addEventListener("focusin", ({ target }) => this.#choose(target));
    this.undoButton = button("Шаг назад", () => this.undo(), { title: "Ctrl+Z", disabled: true });
    this.tools = el("div", { class: "actions" }, readonly ? [] : [
      button("+ Добавить", () => this.add(), { title: "F4" }),
      // The second click of a double one would act on the next row.
      button("Копировать", ({ detail }) => detail < 2 && this.#hasChosen() && this.copy(), { title: "F2" }),
      button("Удалить", ({ detail }) => detail < 2 && this.#hasChosen() && this.remove(), { title: "F8" }),
      this.undoButton,
    ]);
    const keys = !readonly && el("p", { class: "hint" }, KEYS);
    const bar = el("div", { class: "bar" }, this.tools, this.tabs);
    this.leftOut = el("div", { class: "notice warning left-out", role: "alert", hidden: true });
    this.element = el("div", {}, bar, el("div", { class: "scroll" }, this.table), this.leftOut, this.list, keys, this.pane);
    attachKeys(this);
    store.listeners.push(() => this.refresh());
    store.onReplaced.push((old, rebase) => this.#follow(new Store(store.description, old), rebase));
    this.draw();
  }

  get rows() {
    return this.store.get(this.path) ?? [];
  }

  #choose(target) {
    if (target.place || this.pane.contains(target)) this.table.classList.add("chosen");
  }

  #hasChosen() {
    const isChosen = this.rows.length > 0 && this.table.classList.contains("chosen");
    if (!isChosen) toast("Сначала щёлкните по нужной строке");
    return isChosen;
  }

  rowPath(row) {
    return [...this.path, row];
  }

  input(row, at) {
    return this.inputs[row]?.[at];
  }

  isAsked(row, column) {
    return this.store.asked([...this.rowPath(row), ...column.path]);
  }

  /** A column shows if some row asks for it. */
  isShown(column) {
    return this.rows.length ? this.rows.some((_, row) => this.isAsked(row, column)) : this.isAsked(0, column);
  }

  #wanted() {
    return this.allColumns.filter((column) => this.isShown(column));
  }

  draw() {
    this.wanted = this.#wanted();
    if (!this.wanted.includes(this.byMonth)) this.byMonth = null;
    this.columns = this.byMonth ? [this.wanted[0], ...monthColumns(this.byMonth)] : this.wanted;
    this.inputs = [];
    const head = el("tr", {}, el("th", { class: "index" }, "№"), this.columns.map((column) => this.#heading(column)));
    const body = this.rows.map(() => this.#newLine());
    const none = el("tr", {}, el("td", { class: "none", colspan: this.columns.length + 1, tabindex: 0 }, this.empty));
    this.table.replaceChildren(el("thead", {}, head), el("tbody", {}, body.length ? body : none));
    this.#drawTabs();
    this.refresh();
    this.select(Math.min(this.row, this.rows.length - 1), true);
  }

  #heading(column) {
    const tickAll = ({ target }) => this.change(() => this.rows.forEach((_, row) => this.write(row, column, target.checked ? "да" : "нет")));
    const all = column.path.join() === "simultaneous" && !this.readonly;
    const tick = all && el("input", { type: "checkbox", "aria-label": "Отметить все", onchange: tickAll });
    return el("th", { class: column.kind, title: column.field.hint }, column.title, tick);
  }

  #drawTabs() {
    const show = (column) => () => ((this.byMonth = column), this.draw(), this.focus(this.row, 1));
    const tab = (title, column) => button(title, show(column), { "aria-pressed": String(column === this.byMonth) });
    const monthly = this.wanted.filter((column) => column.kind === "monthly");
    const months = monthly.length ? [tab("Весь год", null), el("span", {}, "по месяцам:")] : [];
    this.tabs.replaceChildren(...months, ...monthly.map((column) => tab(column.title, column)));
  }

  #control(row, at, column) {
    const label = `${column.title}, строка ${row + 1}`;
    const input = el("input", { type: column.kind === "flag" ? "checkbox" : "text", autocomplete: "off", "aria-label": label });
    Object.assign(input, { place: [row, at], readOnly: this.readonly || column.kind === "pane" });
    if (["number", "integer", "monthly", "month"].includes(column.kind)) input.placeholder = column.field.default ?? "";
    if (column.kind === "pane") input.placeholder = "заполните ниже";
    const settle = (item) => {
      this.remember();
      this.write(row, column, input.value, item);
      input.value = readCell(this.store, this.rowPath(row), column);
      if (input === document.activeElement) input.select(); // on the way out, it would take the focus back
    };
    if (column.kind === "flag") input.onchange = () => this.change(() => this.write(row, column, input.checked ? "да" : "нет"));
    else if (itemsOf(column)) {
      combo(input, { search: (text) => matching(itemsOf(column), text), choose: settle, unlisted: column.field.unlisted });
      input.onchange = () => input.value === readCell(this.store, this.rowPath(row), column) || settle();
      // Settling may redraw the columns, which has to happen before Tab picks the next cell.
      input.addEventListener("keydown", ({ key }) => key === "Tab" && input.onchange?.());
    } else input.oninput = () => (this.remember(input), this.write(row, column, input.value));
    if (column.path.join() === "name") this.#suggestNames(input, row);
    return input;
  }

  #suggestNames(input, row) {
    const fill = (item) => {
      const known = Object.entries(item.values).filter(([name]) => this.store.fieldAt([...this.path, name]));
      this.change(() => Object.assign(this.rows[row], structuredClone(Object.fromEntries(known))), [row, 0]);
    };
    combo(input, { search: (text) => (text.trim() && this.suggest?.(text)) || [], choose: fill, free: true });
  }

  /** Returns whether the cell took the text. */
  write(row, column, text, item) {
    return !this.readonly && this.isAsked(row, column) && writeCell(this.store, this.rowPath(row), column, text, item);
  }

  /** The rows have been replaced. The user stays in their row, and undo must not take back what others did. */
  #follow(old, rebase) {
    const [from, id] = [this.row, old.get(this.rowPath(this.row))?.id];
    const found = id ? this.rows.findIndex((each) => each.id === id) : from;
    const row = found < 0 ? from : found;
    this.history = this.history.map((rows) => {
      old.set(this.path, JSON.parse(rows));
      return JSON.stringify(new Store(old.description, rebase(old.value)).get(this.path) ?? []);
    });
    const focused = document.activeElement;
    const column = this.table.contains(focused) && this.columns[focused.place?.[1]];
    const resume = typingOf(focused);
    if (column) focused.onchange = null; // it would write to the row that stands in its place now
    const prefix = (at) => `${this.rowPath(at).join(".")}.`;
    this.row = row;
    keepingFocus(this.pane, () => this.draw(), (path) => path.replace(prefix(from), prefix(row)));
    if (column && found >= 0) resume(this.input(row, this.columns.indexOf(column)));
  }

  /** Brings every cell but the one being typed in up to date with the store. */
  refresh() {
    if (!this.#isDrawn()) {
      const [row, at] = document.activeElement.place ?? [];
      const column = this.columns[at];
      this.draw();
      return column && this.focus(row, this.columns.indexOf(column));
    }
    // A row is shown anew only if it has changed, or something outside the rows that its cells may depend on.
    const around = JSON.stringify(this.store.value, (_, value) => (value === this.rows ? undefined : value));
    this.inputs.forEach((inputs, row) => {
      const state = around + JSON.stringify(this.rows[row]);
      if (inputs.shown !== state) inputs.forEach((input, at) => this.#show(input, row, this.columns[at]));
      inputs.shown = inputs.includes(document.activeElement) ? null : state;
    });
    const all = this.table.querySelector("th input");
    if (all) all.checked = this.rows.length > 0 && this.rows.every((row) => row.simultaneous);
    this.columns.forEach((column, at) => column.field.unit_by && this.#showUnits(column, at));
    refreshFields(this.pane);
    this.#namePane();
  }

  /** A unit that all rows have is in the heading. Otherwise each cell shows its own. */
  #showUnits(column, at) {
    const units = this.inputs.map((_, row) => this.store.unitAt([...this.rowPath(row), ...column.path]));
    const isCommon = new Set(units).size === 1;
    this.table.tHead.rows[0].cells[at + 1].textContent = isCommon ? column.titleIn(units[0]) : column.title;
    units.forEach((unit, row) => (this.input(row, at).parentElement.dataset.unit = isCommon || unit === column.field.unit ? "" : unit));
  }

  #isDrawn() {
    const wanted = this.#wanted();
    const sameColumns = wanted.length === this.wanted.length && wanted.every((column, at) => column === this.wanted[at]);
    return sameColumns && this.inputs.length === this.rows.length;
  }

  #show(input, row, column) {
    const isAsked = this.isAsked(row, column);
    const text = isAsked ? readCell(this.store, this.rowPath(row), column) : "";
    input.disabled = !isAsked || (this.readonly && column.kind === "flag");
    if (column.kind === "flag") input.checked = text === "да";
    else if (input !== document.activeElement && input.value !== text) input.value = text;
    if (column.kind !== "flag") input.title = text.length > LONG_CELL ? text : "";
    if (WORDY.includes(column.kind)) input.parentElement.dataset.text = text;
  }

  /** One step of undo for each run of typing in one cell. */
  remember(input = {}) {
    if (this.typingIn === input) return;
    this.typingIn = input;
    this.history = [...this.history.slice(1 - UNDO_STEPS), JSON.stringify(this.rows)];
    this.undoButton.disabled = false;
  }

  /** Changes the rows as one step of undo, then redraws. */
  change(action, place = document.activeElement.place) {
    if (this.readonly) return;
    this.remember();
    if (!this.store.get(this.path)) this.store.set(this.path, []);
    action();
    this.#redraw(place);
  }

  undo() {
    if (!this.history.length) return;
    this.typingIn = null;
    this.store.set(this.path, JSON.parse(this.history.pop()));
    this.undoButton.disabled = !this.history.length;
    this.#redraw(document.activeElement.place ?? [0, 0]);
  }

  #redraw(place) {
    this.leftOut.hidden = true;
    const focused = document.activeElement;
    if (focused.place && focused.type === "text") {
      // Leaving an input fires its change, which must not write the old text over the new rows.
      const [row, at] = focused.place;
      focused.value = row < this.rows.length ? readCell(this.store, this.rowPath(row), this.columns[at]) : "";
      if (row >= this.rows.length) focused.onchange = null;
    }
    this.store.changed();
    this.#fitRows();
    this.refresh();
    this.select(Math.min(this.row, this.rows.length - 1), true);
    if (place) this.focus(Math.min(place[0], this.rows.length - 1), place[1]);
  }

  /** Inputs stand for positions, not for rows, so only those at the end come and go. */
  #fitRows() {
    if (!this.rows.length || !this.inputs.length) return;
    while (this.inputs.length > this.rows.length) this.inputs.pop()[0].closest("tr").remove();
    while (this.inputs.length < this.rows.length) this.table.tBodies[0].append(this.#newLine());
  }

  #newLine() {
    const row = this.inputs.length;
    this.inputs.push(this.columns.map((column, at) => this.#control(row, at, column)));
    const cell = (input, at) => el("td", { class: this.columns[at].kind }, input);
    return el("tr", {}, el("td", { class: "index" }, String(row + 1)), this.inputs[row].map(cell));
  }

  blankRow() {
    return { id: newId(), ...structuredClone(this.newRow) };
  }

  add() {
    if (this.rows.length < this.limit) this.change(() => this.rows.push(this.blankRow()), [this.rows.length, 0]);
  }

  copy() {
    const twin = this.rows[this.row] && { ...structuredClone(this.rows[this.row]), id: newId() };
    if (twin) this.change(() => this.rows.splice(this.row + 1, 0, twin), [this.row + 1, 0]);
  }

  remove(from = this.row, to = from) {
    if (!this.rows.length || this.readonly) return;
    const name = this.rows[from].name;
    this.change(() => this.rows.splice(from, to - from + 1), [from, 0]);
    const removed = to > from ? `Удалены строки ${from + 1}–${to + 1}` : `Удалена строка ${from + 1}${name ? ` «${name}»` : ""}`;
    toast(`${removed}. Вернуть: «Шаг назад» или Ctrl+Z.`);
  }

  focus(row, at) {
    const input = this.input(row, at) ?? this.table.querySelector(".none");
    input?.focus();
    if (input?.type === "text") input.select();
  }

  select(row, redraw = false) {
    if (row === this.row && !redraw) return;
    this.row = Math.max(row, 0);
    this.table.querySelector(".current")?.classList.remove("current");
    this.input(this.row, 0)?.closest("tr").classList.add("current");
    this.pane.replaceChildren(...(this.rows.length ? this.#paneContent() : []));
    if (this.readonly) lockFields(this.pane);
    this.showFindings(this.findings);
  }

  /** The pane has what the grid has no column for. */
  #paneContent() {
    const depth = this.path.length + 1;
    const inGrid = new Set(this.allColumns.flatMap((column) => {
      if (column.kind === "preset") return presetFields(column.field).map((name) => [...column.path, name].join());
      return column.kind === "pane" ? [] : [column.path.join()];
    }));
    const shows = (path) => {
      const field = this.store.fieldAt(path);
      if (inGrid.has(path.slice(depth).join()) || field.hidden) return false;
      return field.kind !== "object" || field.fields.some((each) => shows([...path, each.name]));
    };
    const fields = drawFields(this.store, this.rowPath(this.row), shows);
    this.#namePane();
    return fields.children.length ? [this.paneTitle, fields] : [];
  }

  #namePane() {
    const name = this.rows[this.row]?.name;
    this.paneTitle.textContent = `${this.noun} ${this.row + 1}${name ? ` «${name}»` : ""}: подробнее`;
  }

  /** Takes the findings whose path starts with the grid's. */
  showFindings(findings) {
    this.findings = findings;
    showGridFindings(this, findings);
    this.onFindings?.(findings);
  }
}
