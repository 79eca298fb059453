// The fleet's grid: each line with its class, the reasons for it, and the guesses marked.
import { button, el } from "../dom.js";
import { Grid } from "../grid.js";
import { Store } from "../store.js";

// Short enough for all the columns of a mixed fleet to fit a laptop's screen.
const HEADINGS = {
  name: "Марка и модель, класс для расчёта",
  count: "Шт.",
  year: "Год",
  euro: "Эко\u00adкласс",
  displacement_l: "Объём, л",
  payload_t: "Грузо\u00adподъём\u00adность, т",
  power_kw: "Мощ\u00adность, кВт",
};

function classLine(found) {
  if (!found?.title) return "класс не определён";
  const { analogue, own_factors: own } = found.class.vehicle ?? {};
  return [found.title.split(";")[0], analogue && "по аналогу", own && "свои выбросы"].filter(Boolean).join(" · ");
}

/** A value that the user sets is no longer a guess. */
export class FleetStore extends Store {
  set(path, value) {
    const unit = path[0] === "units" && path.length > 2 && this.get(path.slice(0, 2));
    if (unit?.guessed) unit.guessed = unit.guessed.filter((name) => name !== path[2]);
    super.set(path, value);
  }
}

export class FleetGrid extends Grid {
  /** `classes` is the server's answer for each line, by its id. */
  showClasses(classes) {
    this.classes = new Map(classes.map((each) => [each.id, each]));
    this.#decorate();
  }

  /** Most fleets stand in one yard, so the column of places appears once it is wanted, and then stays. */
  isAsked(row, column) {
    return column.path[0] === "place" ? this.hasPlaces : super.isAsked(row, column);
  }

  get hasPlaces() {
    return (this.placesShown ||= this.rows.some((unit) => unit.place));
  }

  showPlaces() {
    this.placesShown = true;
    this.draw();
    this.focus(this.row, this.columns.length - 1);
  }

  draw() {
    super.draw();
    if (this.classes) this.#decorate();
  }

  refresh() {
    super.refresh();
    if (this.classes) this.#decorate();
  }

  select(row, redraw) {
    super.select(row, redraw);
    if (this.classes) this.#explain();
  }

  #decorate() {
    this.placesButton ??= this.tools.appendChild(button("Места хранения", () => this.showPlaces(), { title: "Если машины стоят в разных местах" }));
    this.placesButton.hidden = this.readonly || this.hasPlaces;
    this.columns.forEach((column, at) => {
      const short = HEADINGS[column.path[0]];
      const heading = this.table.tHead.rows[0].cells[at + 1];
      if (short && heading.textContent !== short) Object.assign(heading, { textContent: short, title: `${column.title}. ${column.field.hint ?? ""}` });
    });
    this.rows.forEach((unit, row) => {
      const [inputs, found] = [this.inputs[row], this.classes.get(unit.id)];
      if (!inputs) return;
      inputs.forEach((input, at) => input.classList.toggle("guess", Boolean(unit.guessed?.includes(this.columns[at].path[0]))));
      this.#wrap(inputs);
      const cell = inputs[0].nextElementSibling ?? inputs[0].parentElement.appendChild(el("small", { class: "class", onclick: () => this.focus(row, 0) }));
      if (cell.textContent && cell.found === found) return;
      Object.assign(cell, { found, textContent: classLine(found), title: found?.reasons.map((each) => each.text).join("\n") ?? "" });
      cell.classList.toggle("analogue", Boolean(found?.class?.vehicle?.analogue || found?.class?.vehicle?.own_factors));
      cell.classList.toggle("guess", Boolean(found?.reasons.some((each) => each.is_guess)));
    });
    this.#explain();
  }

  /** An input cannot wrap, so a cell of words shows them itself until it is entered. */
  #wrap(inputs) {
    inputs.forEach((input, at) => {
      if (at === 0 || !["choice", "text"].includes(this.columns[at].kind)) return;
      input.onblur ??= () => (input.parentElement.dataset.words = input.value);
      if (input.parentElement.dataset.words !== input.value) input.parentElement.dataset.words = input.value;
    });
  }

  /** Redrawn only when it differs, so that a click on its button is not lost. */
  #explain() {
    const unit = this.rows[this.row];
    const found = this.classes.get(unit?.id);
    const shown = JSON.stringify([this.row, found, unit?.guessed]);
    if (!this.reasons) this.pane.before((this.reasons = el("div", { class: "reasons" })));
    if (this.reasons.shown === shown) return;
    this.reasons.shown = shown;
    const confirm = () => this.change(() => delete this.rows[this.row].guessed);
    const guesses = (unit?.guessed ?? []).map((name) => this.store.fieldAt(["units", name])?.title.toLowerCase());
    const lines = found?.title && [
      el("p", {}, el("b", {}, `Строка ${this.row + 1}: ${found.title}`)),
      ...found.reasons.map((each) => el("p", { class: each.is_guess && "guess" }, each.text)),
      guesses.length ? el("p", { class: "guess" }, `По каталогу или по правилу: ${guesses.join(", ")}`) : "",
      guesses.length && !this.readonly ? button("Сверено с документами", confirm) : "",
    ];
    this.reasons.replaceChildren(...(lines || []));
  }
}
