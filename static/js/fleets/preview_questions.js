// The questions about a fleet list, each with its likeliest answers, and the answers already given.
import { button, el } from "../dom.js";
import { table } from "./dialogs.js";
import { paged, rowNumbers } from "./preview_tables.js";

const FIRST_SHOWN = 10;
/** @type {Record<string, [title: string, hint: string]>} */
const CARDS = {
  open: ["Нужен ответ", "Без него у машин нет класса. Один ответ исправляет все строки модели."],
  gap: ["Уточните для методики", "В её таблицах нет такого класса, или нужно знать о нейтрализаторе. Ответ действует на всех участках; аналог с обоснованием попадёт в отчёт."],
  doubt: ["Стоит проверить", "Класс принят предположительно; сверху то, что сильнее влияет на выбросы. Сохранить можно и без ответа."],
};

function step(question, option) {
  const about = { name: question.name, said: option.title };
  return question.key ? { ...about, answers: { [question.key]: option.fields } } : { ...about, rows: question.rows, fix: option.fields };
}

function line(question, row, { answer, mend, skip }) {
  const choice = (option, at) => {
    const isTaken = question.is_first_taken && at === 0;
    return button(isTaken ? `Верно: ${option.title}` : option.title, () => answer(step(question, option)), { class: isTaken && "taken" });
  };
  const numbers = rowNumbers(question.rows);
  const link = (title, action) => button(title, action, { class: "link", "aria-label": `${title}: ${question.name || numbers}` });
  const canSkip = question.level === "open" && question.field !== "skip";
  return el("tr", {},
    el("td", { title: row.text }, el("b", {}, question.name || row.text), el("small", { class: "muted" }, `${question.count} шт.; ${question.rows.length > 1 ? "строки" : "строка"} ${numbers}`)),
    el("td", {}, question.text, row.title && el("small", { class: "muted" }, `Сейчас: ${row.title}`),
      el("div", { class: "options" },
        question.options.map(choice),
        (question.field !== "skip" || (!question.key && question.count > 1)) && link(question.options.length ? "Указать точно" : "Исправить", () => mend(question.rows, question.level === "gap" ? question.key : undefined)),
        canSkip && link("Пропустить", () => skip(question.rows, question.name)))));
}

export function questionCards(questions, rows, view, actions) {
  const byNumber = new Map(rows.map((row) => [row.row, row]));
  const card = ([level, [title, hint]]) => {
    const asked = questions.filter((question) => question.level === level);
    const acceptAll = () => actions.answer(...asked.map((question) => step(question, question.options[0])));
    const draw = (shown) => el("table", {}, el("tbody", {}, shown.map((question) => line(question, byNumber.get(question.rows[0]), actions))));
    return asked.length > 0 && el("section", { class: `card asked ${level}`, "aria-label": title },
      el("div", { class: "bar" },
        el("div", {}, el("h2", {}, `${title}: ${asked.length}`), el("p", { class: "muted" }, hint)),
        level === "gap" && asked.length > 1 && button("Принять первые варианты", acceptAll)),
      paged(asked, view(level), draw, level === "doubt" ? FIRST_SHOWN : undefined));
  };
  return Object.entries(CARDS).map(card).filter(Boolean);
}

export function answersTable(steps, undo) {
  const isLost = (each) => each.texts.length > 0 && !each.rows.length;
  const said = (each) => [each.said, isLost(each) && el("small", { class: "muted" }, "таких строк в этом списке нет")];
  const cells = (each) => [each.name, said(each), button("Отменить", () => undo(each), { class: "link", "aria-label": `Отменить: ${each.name}` })];
  return table(["Машина", "Ответ", ""], steps.toReversed().map(cells));
}
