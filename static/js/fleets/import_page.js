// Reads a client's list of vehicles. The list is sent again with every answer, and saved only at the end.
import { ask } from "../api.js";
import { el } from "../dom.js";
import { ImportFlow, part } from "../imports/flow.js";
import { table } from "./dialogs.js";
import { ListAnswers } from "./list_answers.js";
import { askMending } from "./mending.js";
import { answersTable, questionCards } from "./preview_questions.js";
import { entriesOf, rowsTable, skippedTable } from "./preview_tables.js";

const LISTED_WARNINGS = 20;
const given = new ListAnswers();
let views = {};
const flow = new ImportFlow({
  done: "Парк сохранён",
  draw,
  isReady: (preview) => preview.ready,
  options: () => ({ fixes: given.fixes, answers: given.answers }),
  renumbered: () => ((views = {}), given.renumber()),
  settle: ({ rows, skipped }) => given.place([...rows, ...skipped]),
  hasWork: () => given.steps.length > 0,
  remedy,
});
const { config } = flow;

function answer(...steps) {
  const texts = new Map([...flow.preview.rows, ...flow.preview.skipped].map((row) => [row.row, row.text]));
  for (const step of steps) given.add(step, texts);
  flow.read();
}

/** Opens the dialog for some rows of one model. */
async function mend(numbers, gapKey) {
  const rows = flow.preview.rows.filter((row) => numbers.includes(row.row));
  const gap = gapKey ?? flow.preview.questions.find((each) => each.level === "gap" && each.rows.includes(numbers[0]))?.key;
  const step = await askMending(rows, config.description, gap);
  if (step) answer(step);
}

const view = (name) => (views[name] ??= {});
const skip = (numbers, name) => answer({ name, said: "пропустить", rows: numbers, fix: { skip: true } });

function drawTotal({ rows, questions }) {
  const count = (level) => questions.filter((each) => each.level === level).length;
  const vehicles = rows.reduce((sum, row) => sum + row.unit.count, 0);
  const badge = (kind, text) => [" ", el("span", { class: `badge ${kind}` }, text)];
  const state = count("open") ? badge("error", `нужно ответов: ${count("open")}`) : badge("good", "у всех есть класс");
  const optional = [["gap", "уточните для методики"], ["doubt", "стоит проверить"]].filter(([level]) => count(level));
  part("total").replaceChildren(`Строк: ${rows.length}, машин: ${vehicles}`, ...(rows.length ? state : []), ...optional.flatMap(([level, title]) => badge("warning", `${title}: ${count(level)}`)));
}

function drawRows() {
  const words = part("search").value.toLowerCase().split(/\s+/);
  const entries = entriesOf(flow.preview.rows.filter((row) => words.every((word) => row.text.toLowerCase().includes(word))));
  part("rows").replaceChildren(rowsTable(entries, config.description, view("rows"), { mend, skip }));
}

function draw({ rows, skipped, warnings, questions, fleet }) {
  const more = warnings.length > LISTED_WARNINGS ? [`и ещё ${warnings.length - LISTED_WARNINGS}`] : [];
  const restore = (row) => answer({ name: row.name || row.text, said: "считать машиной", rows: [row.row], fix: { skip: false }, answers: row.why === "answered" ? { [row.key]: { skip: false } } : {} });
  drawTotal({ rows, questions });
  part("warnings").replaceChildren(...[...warnings.slice(0, LISTED_WARNINGS), ...more].map((text) => el("p", {}, text)));
  part("questions").replaceChildren(...questionCards(questions, rows, view, { answer, mend, skip }));
  part("answers").hidden = !given.steps.length;
  part("answers").firstChild.textContent = `Ваши ответы: ${given.steps.length}`;
  part("answers").children[1].replaceChildren(answersTable(given.steps, (step) => (given.remove(step), flow.read())));
  part("all").firstChild.textContent = `Все машины списка: строк ${rows.length}`;
  drawRows();
  part("skipped").firstChild.textContent = `Пропущено строк: ${skipped.length}`;
  part("skipped").lastChild.replaceChildren(skippedTable(skipped, view("skipped"), restore));
  part("replace").hidden = !fleet.lines;
  part("add").textContent = fleet.lines ? "Добавить к парку" : "Сохранить в парк";
}

const save = (options) => flow.save({ remember: part("remember").checked, ...options });

function remedy({ status, errors, detail }) {
  if (errors?.[0]?.code === "repeated_list") return () => askAboutRepeat(detail);
  return status === 409 && (() => replace("Пока вы работали со списком, парк изменили. Проверьте ещё раз."));
}

async function askAboutRepeat(detail) {
  const choices = [["Заменить парк списком", "replace"], ["Это другие машины: добавить", "add"], ["Отмена"]];
  const choice = await ask("Добавить ещё раз?", el("p", {}, `${detail}. Если добавить его, эти машины посчитаются дважды.`), choices);
  if (choice) await (choice === "add" ? save({ mode: "add" }) : replace());
}

async function replace(notice) {
  const { changes, version } = flow.preview.fleet;
  const content = el("div", {},
    notice && el("p", { class: "notice warning" }, notice),
    changes.length ? el("div", { class: "changes" }, table(["Что", "В парке", "В списке"], changes)) : el("p", {}, "Машины, их число и классы те же, что в парке."),
    el("p", { class: "hint" }, "Аналоги и другие настройки строк сохранятся. Инвентаризации сами не изменятся, а предложат обновиться."));
  if (await ask("Заменить парк?", content, [["Заменить", true], ["Отмена"]])) await save({ mode: "replace", version });
}

part("search").addEventListener("input", drawRows);
part("add").addEventListener("click", () => save({ mode: "add", refuse_repeat: true }));
part("replace").addEventListener("click", () => replace());
