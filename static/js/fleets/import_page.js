// Reads a client's list of vehicles. The list is sent again with every answer, and saved only at the end.
import { ask, finish, request } from "../api.js";
import { el, embeddedJson } from "../dom.js";
import { table } from "./dialogs.js";
import { ListAnswers } from "./list_answers.js";
import { askMending } from "./mending.js";
import { answersTable, questionCards } from "./preview_questions.js";
import { entriesOf, mappingFields, rowsTable, skippedTable } from "./preview_tables.js";

const PAUSE_MS = 400;
const LISTED_WARNINGS = 20;
const part = (name) => document.getElementById(`import-${name}`);
const config = embeddedJson(document.getElementById("import"));
const [replacing, adding] = part("preview").querySelectorAll("[data-mode]");
const given = new ListAnswers();
let list = null; // { file or text, mapping, views }
let preview = null;
let lastAsked = 0;

function send(url, more = {}) {
  const options = { mapping: list.mapping, fixes: given.fixes, answers: given.answers, ...more };
  if (!list.file) return request("POST", url, { text: list.text, ...options });
  const form = new FormData();
  form.append("file", list.file);
  form.append("options", JSON.stringify(options));
  return request("POST", url, form);
}

const showFaults = (lines) => part("faults").replaceChildren(...lines.map((line) => el("li", {}, line)));
const allow = (isReady) => (replacing.disabled = adding.disabled = !isReady);

function start(source) {
  list = { ...source, mapping: {}, views: {} };
  part("name").textContent = source.file?.name ?? "Вставленные ячейки";
  part("preview").hidden = true;
  given.renumber();
  read();
}

async function read() {
  const asked = ++lastAsked;
  part("preview").classList.add("stale");
  document.body.setAttribute("aria-busy", "true");
  allow(false);
  const { ok, data } = await send(config.preview);
  if (asked !== lastAsked) return;
  if (ok && given.place([...data.rows, ...data.skipped])) return read();
  document.body.removeAttribute("aria-busy");
  part("preview").classList.remove("stale");
  showFaults(ok ? data.problems : data.detail.split("\n"));
  if (ok) draw((preview = data));
}

function answer(...steps) {
  const texts = new Map([...preview.rows, ...preview.skipped].map((row) => [row.row, row.text]));
  for (const step of steps) given.add(step, texts);
  read();
}

function remap(mapping, renumbered) {
  list.mapping = mapping;
  if (renumbered) given.renumber();
  read();
}

/** Opens the dialog for some rows of one model. */
async function mend(numbers, gapKey) {
  const rows = preview.rows.filter((row) => numbers.includes(row.row));
  const gap = gapKey ?? preview.questions.find((each) => each.level === "gap" && each.rows.includes(numbers[0]))?.key;
  const step = await askMending(rows, config.description, gap);
  if (step) answer(step);
}

const view = (name) => (list.views[name] ??= {});
const skip = (numbers, name) => answer({ name, said: "пропустить", rows: numbers, fix: { skip: true } });

function drawTotal({ rows, questions }) {
  const count = (level) => questions.filter((each) => each.level === level).length;
  const vehicles = rows.reduce((sum, row) => sum + row.unit.count, 0);
  const badge = (kind, text) => [" ", el("span", { class: `badge ${kind}` }, text)];
  const state = count("open") ? badge("error", `нужно ответов: ${count("open")}`) : badge("good", "у всех есть класс");
  const doubts = count("gap") + count("doubt");
  part("total").replaceChildren(`Строк: ${rows.length}, машин: ${vehicles}`, ...(rows.length ? state : []), ...(doubts ? badge("warning", `стоит проверить: ${doubts}`) : []));
}

function drawRows() {
  const words = part("search").value.toLowerCase().split(/\s+/);
  const entries = entriesOf(preview.rows.filter((row) => words.every((word) => row.text.toLowerCase().includes(word))));
  part("rows").replaceChildren(rowsTable(entries, config.description, view("rows"), { mend, skip }));
}

function draw({ rows, skipped, warnings, questions, fleet }) {
  const more = warnings.length > LISTED_WARNINGS ? [`и ещё ${warnings.length - LISTED_WARNINGS}`] : [];
  const restore = (row) => answer({ name: row.name || row.text, said: "считать машиной", rows: [row.row], fix: { skip: false }, answers: row.why === "answered" ? { [row.key]: { skip: false } } : {} });
  drawTotal(preview);
  part("mapping").lastChild.replaceChildren(...mappingFields(preview, config.meanings, remap));
  part("mapping").open ||= preview.problems.length > 0;
  part("warnings").replaceChildren(...[...warnings.slice(0, LISTED_WARNINGS), ...more].map((text) => el("p", {}, text)));
  part("questions").replaceChildren(...questionCards(questions, rows, view, { answer, mend, skip }));
  part("answers").hidden = !given.steps.length;
  part("answers").firstChild.textContent = `Ваши ответы: ${given.steps.length}`;
  part("answers").children[1].replaceChildren(answersTable(given.steps, (step) => (given.remove(step), read())));
  part("all").firstChild.textContent = `Все машины списка: строк ${rows.length}`;
  drawRows();
  part("skipped").firstChild.textContent = `Пропущено строк: ${skipped.length}`;
  part("skipped").lastChild.replaceChildren(skippedTable(skipped, view("skipped"), restore));
  replacing.hidden = !fleet.lines;
  adding.textContent = fleet.lines ? "Добавить к парку" : "Сохранить в парк";
  part("preview").hidden = false;
  allow(preview.ready);
}

async function save(options) {
  allow(false);
  const reply = await send(config.save, { remember: part("remember").checked, ...options });
  if (reply.ok) return given.clear(), finish(reply, { next: config.next, done: "Парк сохранён" });
  if (reply.data.errors?.[0]?.code === "repeated_list") return askAboutRepeat(reply.data.detail);
  if (reply.status === 409) return await read(), replace("Пока вы работали со списком, парк изменили. Проверьте ещё раз.");
  allow(true);
  showFaults(reply.data.detail.split("\n"));
  part("faults").scrollIntoView({ block: "center" });
}

async function askAboutRepeat(detail) {
  await read();
  const choices = [["Заменить парк списком", "replace"], ["Это другие машины: добавить", "add"], ["Отмена"]];
  const choice = await ask("Добавить ещё раз?", el("p", {}, `${detail}. Если добавить его, эти машины посчитаются дважды.`), choices);
  if (choice) await (choice === "add" ? save({ mode: "add" }) : replace());
}

async function replace(notice) {
  const { changes, version } = preview.fleet;
  const content = el("div", {},
    notice && el("p", { class: "notice warning" }, notice),
    changes.length ? el("div", { class: "changes" }, table(["Что", "В парке", "В списке"], changes)) : el("p", {}, "Машины, их число и классы те же, что в парке."),
    el("p", { class: "hint" }, "Аналоги и другие настройки строк сохранятся. Инвентаризации сами не изменятся, а предложат обновиться."));
  if (await ask("Заменить парк?", content, [["Заменить", true], ["Отмена"]])) await save({ mode: "replace", version });
}

part("file").addEventListener("change", async ({ target }) => {
  const [chosen] = target.files;
  if (!chosen) return;
  // A copy: the browser refuses to send a file that was saved again after it was chosen.
  start({ file: new File([await chosen.arrayBuffer()], chosen.name) });
  target.value = part("text").value = "";
});
part("text").addEventListener("input", ({ target }) => {
  clearTimeout(target.timer);
  allow(false);
  target.timer = setTimeout(() => start({ text: target.value }), PAUSE_MS);
});
part("search").addEventListener("input", drawRows);
adding.addEventListener("click", () => save({ mode: "add", refuse_repeat: true }));
replacing.addEventListener("click", () => replace());
addEventListener("beforeunload", (event) => given.steps.length && event.preventDefault());
