// Asks once for each model that the method has no class for. The suggested answers are chosen from the start.
import { request, showRefusal } from "../api.js";
import { button, el } from "../dom.js";

export class Questions {
  choices = new Map();
  ticks = new Map();

  /** `here` is the inventory that the user came from; `accept` is what the button does; `counter` is a link to the card. */
  constructor(element, { url, here, readonly = false, counter, accept }) {
    this.element = element;
    this.url = url;
    this.here = here;
    this.readonly = readonly;
    this.counter = counter;
    this.accept = accept;
  }

  async load() {
    const { ok, data } = await request("GET", this.url);
    if (ok) this.show(data);
  }

  /** Redrawn only when it differs, so that a click on its button is not lost. */
  show(data) {
    const isSame = JSON.stringify(data.questions) === JSON.stringify(this.data?.questions);
    this.data = data;
    this.element.hidden = !data.questions.length;
    if (this.counter) Object.assign(this.counter, { hidden: this.element.hidden, textContent: `Вопросы о моделях: ${data.questions.length}` });
    if (isSame) return;
    const texts = new Set(data.questions.map((each) => each.question));
    const rows = [...texts].map((text) => data.questions.filter((each) => each.question === text)).flatMap((alike) => [
      el("tr", {}, el("th", { colspan: 3 }, alike[0].question, " ", alike[0].is_blocking && el("span", { class: "badge error" }, "без ответа расчёта не будет"))),
      ...alike.map((question) => this.#row(question)),
    ]);
    const footer = this.readonly ? [] : [this.#reach(), el("p", { class: "actions" }, button("Принять ответы", this.accept, { class: "primary" }))];
    this.element.replaceChildren(
      el("h2", {}, `Вопросы о моделях: ${data.questions.length}`),
      el("p", { class: "muted" }, "Ответ даётся один раз на модель и действует на всех её участках. Предложенные ответы уже выбраны."),
      el("div", { class: "rows" }, el("table", {}, el("tbody", {}, rows))),
      ...footer,
    );
  }

  #row({ id, name, count, options }) {
    const select = el("select", { "aria-label": `Ответ: ${name}`, disabled: this.readonly }, options.map((option, at) => el("option", { value: at }, option.title)));
    const reason = el("small", { class: "muted" });
    const explain = () => {
      const text = options[select.value].fields.analogue?.reason;
      reason.textContent = text ? `В отчёте: ${text}` : "";
    };
    select.value = this.choices.get(id) ?? 0;
    select.onchange = () => (this.choices.set(id, Number(select.value)), explain());
    explain();
    return el("tr", {}, el("td", {}, name), el("td", { class: "num" }, `${count} шт.`), el("td", {}, select, reason));
  }

  #isTicked({ id, is_newest }) {
    return this.ticks.get(id) ?? (id === this.here || is_newest);
  }

  #reach() {
    const tick = (each) => el("input", { type: "checkbox", checked: this.#isTicked(each), onchange: ({ target }) => this.ticks.set(each.id, target.checked) });
    const labels = this.data.inventories.map((each) => el("label", {}, tick(each), each.title));
    return labels.length ? el("p", { class: "reach" }, "Пересчитать с ответами уже созданные участки:", labels) : "";
  }

  /** Resolves to the server's answer, or to null after saying why there is none. */
  async send() {
    const { version, questions, inventories } = this.data;
    const answers = Object.fromEntries(questions.map(({ id }) => [id, this.choices.get(id) ?? 0]));
    const { ok, data } = await request("POST", this.url, { version, answers, inventories: inventories.filter((each) => this.#isTicked(each)).map((each) => each.id) });
    if (ok) return this.show(data), data;
    await showRefusal(data);
    await this.load();
    return null;
  }
}

export const accepted = ({ changed_sites: sites }) => `Ответы записаны в парк${sites ? `. Пересчитано участков: ${sites}` : ""}`;
