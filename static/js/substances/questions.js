// Asks for the state and the row of form 2-ТП of each emitted substance that has none.
import { request, showRefusal } from "../api.js";
import { button, el } from "../dom.js";

const ROWS = {
  102: "Твёрдое — строка 102",
  107: "Газ, жидкость: углеводород, не ЛОС — 107",
  108: "Газ, жидкость: ЛОС — 108",
  109: "Газ, жидкость: прочее — 109",
};

export class Questions {
  /** `box` has the API's address in `data-url`. `onAnswered` follows each saved answer. */
  constructor(box, onAnswered) {
    this.box = box;
    this.onAnswered = onAnswered;
    this.cards = new Map();
    this.turn = 0;
  }

  /** With `takeSaved`, what the organisation has answered about the same substance is taken without asking. */
  async load({ takeSaved = false } = {}) {
    const { url, site } = this.box.dataset;
    const turn = ++this.turn;
    const { ok, data } = await request("GET", site ? `${url}?site=${site}` : url);
    if (!ok || turn !== this.turn) return;
    const settled = data.results.filter(({ saved, title }) => takeSaved && saved?.title === title);
    this.#show(data.results.filter((question) => !settled.includes(question)));
    for (const { code, saved } of settled) await this.#answer(code, saved.row_2tp);
  }

  clear() {
    this.turn++;
    this.#show([]);
  }

  /** A card that is already there stays, with what was chosen in it. */
  #show(questions) {
    const byKey = new Map(questions.map((question) => [JSON.stringify(question), question]));
    for (const [key, card] of this.cards) {
      if (byKey.has(key)) continue;
      card.remove();
      this.cards.delete(key);
    }
    for (const [key, question] of byKey) {
      if (!this.cards.has(key)) this.cards.set(key, this.box.appendChild(this.#card(question)));
    }
  }

  #card({ code, title, suggested_row, grounds, saved }) {
    const card = (...parts) => el("div", { class: "notice warning" }, el("b", {}, `${code} ${title}`), ...parts);
    if (saved) {
      const take = button("Взять в эту инвентаризацию", () => this.#answer(code, saved.row_2tp), { class: "primary" });
      const text = `В справочнике организации под этим кодом уже есть «${saved.title}», строка ${saved.row_2tp} формы 2-ТП.`;
      return card(el("p", {}, text), take);
    }
    const options = Object.entries(ROWS).map(([value, text]) => el("option", { value, selected: value === suggested_row }, text));
    const select = el("select", { "aria-label": `Состояние и строка 2-ТП вещества ${code}` }, options);
    return card(
      el("p", {}, "Укажите состояние и строку, иначе вещество не войдёт в форму 2-ТП."),
      el("p", { class: "actions" }, select, button("Подтвердить", () => this.#answer(code, select.value), { class: "primary" })),
      el("p", { class: "hint" }, `Строка ${suggested_row} предложена ${grounds}. Проверьте её: ответ запомнится для всей организации.`),
    );
  }

  async #answer(code, row_2tp) {
    const { ok, data } = await request("POST", this.box.dataset.url, { code, row_2tp });
    if (ok) return this.onAnswered();
    await showRefusal(data);
    return this.load();
  }
}
