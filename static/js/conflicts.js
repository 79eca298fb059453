// Takes into a store what was saved elsewhere meanwhile, and asks about the cells that both sides changed.
import { toast } from "./api.js";
import { summary } from "./columns.js";
import { button, capitalised, el } from "./dom.js";
import { presetOf } from "./fields.js";
import { merge, same } from "./merge.js";
import { isObject } from "./store.js";
import { MONTHS } from "./text.js";

/** @type {HTMLElement | undefined} */
let panel;

/** It is not modal and takes no focus, so that keys meant for a cell neither answer it nor get lost. */
export function showQuestion(title, ...content) {
  closeQuestion();
  const dialog = el("dialog", { class: "question", open: true, "aria-label": title, "aria-live": "assertive" }, el("h2", {}, title), ...content);
  (document.querySelector("dialog:modal") ?? document.body).append(dialog);
  panel = dialog;
}

export function closeQuestion() {
  panel?.remove();
}

function inWords(field, value) {
  if (value == null || value === "") return field?.kind === "list" ? "строка удалена" : "пусто";
  if (typeof value === "boolean") return value ? "да" : "нет";
  if (field?.kind === "months") return value.map((month) => MONTHS[month - 1]).join(", ");
  if (field?.kind === "list" && isObject(value)) return "строка изменена";
  return (field?.presets?.length && presetOf(field, value)?.title) || summary(field, value) || "пусто";
}

export class Conflicts {
  #yielded = new Set();

  constructor(store) {
    this.store = store;
  }

  /**
   * The store's value was edited from `base`, and `saved` is stored now. Returns whether they have been merged.
   * If not, the user is asked, and `onAnswered` is called once they are.
   */
  settle(base, saved, onAnswered, asked = new Set()) {
    const { store } = this;
    const { value, clashes } = merge(store.description, base, store.value, saved, this.#yielded);
    if (clashes.some((clash) => !asked.has(clash.key))) {
      const answer = () => this.settle(base, saved, onAnswered, new Set(clashes.map((clash) => clash.key))) && onAnswered();
      this.#ask(clashes, answer);
      return false;
    }
    closeQuestion();
    this.#yielded.clear();
    if (same(value, store.value)) return true;
    store.replace(value, (earlier) => merge(store.description, base, earlier, saved).value);
    toast("Добавлены правки из другой вкладки или от коллеги");
    return true;
  }

  /** @param {import("./merge.js").Clash[]} clashes */
  #ask(clashes, answer) {
    const choice = ({ key, field }, value, isSaved) => {
      const onchange = () => (isSaved ? this.#yielded.add(key) : this.#yielded.delete(key));
      const radio = el("input", { type: "radio", name: key, checked: this.#yielded.has(key) === isSaved, onchange });
      return el("td", {}, el("label", {}, radio, inWords(field, value)));
    };
    const row = (clash) => el("tr", {}, el("td", {}, capitalised(clash.place.join(", "))), choice(clash, clash.saved, true), choice(clash, clash.mine, false));
    const head = el("tr", {}, ["Что", "Сейчас сохранено", "У вас"].map((title) => el("th", {}, title)));
    showQuestion(
      "Это же значение изменили в другом окне",
      el("p", {}, "Отметьте, какое значение оставить. Остальные правки сохранятся с обеих сторон."),
      el("div", { class: "scroll" }, el("table", {}, head, clashes.map(row))),
      el("p", { class: "actions" }, button("Сохранить отмеченное", answer, { class: "primary" })),
    );
  }
}
