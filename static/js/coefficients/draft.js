// The grid of a draft's table. Only the cells that were changed are sent, each with the value that was seen.
import { finish, request, showRefusal, toast } from "../api.js";
import { Conflicts, closeQuestion } from "../conflicts.js";
import { sendTable, whenChosen } from "../imports/sending.js";
import { Store } from "../store.js";
import { readClipboard, readNumber } from "../text.js";
import { forget, forgetControls, guardLeaving, keep, keepControls, recall } from "../unsaved.js";

const form = document.getElementById("draft-edits");
const grid = document.getElementById("sections");
const inputs = [...grid.querySelectorAll("input[data-cell]")];
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const seen = (input) => (input.dataset.was === "" ? null : Number(input.dataset.was));
const typed = (input) => (/^\s*[-–—]?\s*$/.test(input.value) ? null : readNumber(input.value));
const changed = () => inputs.filter((input) => input.classList.contains("changed"));

// What each changed cell held when it was typed in. A reload puts the typing back, maybe over a newer value.
const started = recall("started") ?? {};

function mark(input) {
  input.classList.toggle("changed", typed(input) !== seen(input));
  if (typeof typed(input) === "string") input.setAttribute("aria-invalid", "true");
  else input.removeAttribute("aria-invalid");
}

function showCount() {
  keepControls(grid);
  for (const input of inputs) {
    const { cell } = input.dataset;
    if (!input.classList.contains("changed")) delete started[cell];
    else if (!(cell in started)) started[cell] = seen(input);
  }
  keep("started", started);
  const count = changed().length;
  form.querySelector("[role='status']").textContent = count ? `Изменено значений: ${count}` : "Несохранённых правок нет";
  form.querySelector("button").disabled = !count;
}

function beside(input, down, right) {
  const cell = input.parentElement;
  const row = cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + down];
  return row?.cells[cell.cellIndex + right]?.querySelector("input");
}

function leavesText({ key, target }) {
  const isWhole = target.selectionStart === 0 && target.selectionEnd === target.value.length;
  if (key === "ArrowLeft") return isWhole || target.selectionEnd === 0;
  return key !== "ArrowRight" || isWhole || target.selectionStart === target.value.length;
}

grid.addEventListener("input", ({ target }) => (mark(target), showCount()));
grid.addEventListener("focusin", ({ target }) => target.select?.());
grid.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!target.dataset.cell) return;
  if (key === "Escape") (target.value = target.defaultValue), mark(target), showCount();
  if (!MOVES[key] || event.shiftKey || !leavesText(event)) return;
  event.preventDefault();
  beside(target, ...MOVES[key])?.focus();
});

grid.addEventListener("paste", (event) => {
  if (!event.target.dataset.cell) return;
  const rows = readClipboard(event.clipboardData.getData("text/plain"));
  if (rows.flat().length < 2) return;
  event.preventDefault();
  const places = rows.flatMap((row, down) => row.map((text, right) => [beside(event.target, down, right), text.trim()]));
  if (places.some(([input, text]) => !input && !/^[-–—]?$/.test(text))) return toast("Вставка не помещается в таблицу");
  for (const [input, text] of places) if (input) (input.value = text), mark(input);
  showCount();
});

function report({ data }) {
  const faulty = new Set((data.errors ?? []).map((error) => error.path.join(":")));
  for (const input of inputs) if (faulty.has(input.dataset.cell)) input.setAttribute("aria-invalid", "true");
  return showRefusal(data);
}

/** Asks about each cell that was changed here and elsewhere. `saved` has what those cells hold now. */
function resolve({ saved }) {
  const clashing = inputs.filter(({ dataset }) => dataset.cell in saved);
  const byCell = (read) => Object.fromEntries(clashing.map((input) => [input.dataset.cell, read(input)]));
  const fields = clashing.map((input) => ({ name: input.dataset.cell, title: input.ariaLabel, kind: "number" }));
  const asked = byCell(typed);
  const store = new Store({ fields }, asked);
  const takeAnswers = () => {
    for (const input of clashing) {
      const { cell } = input.dataset;
      started[cell] = saved[cell];
      input.dataset.was = saved[cell] ?? "";
      input.defaultValue = input.dataset.was.replace(".", ",");
      if (store.value[cell] !== asked[cell]) input.value = input.defaultValue;
      mark(input);
    }
    showCount();
    if (changed().length) save();
  };
  if (new Conflicts(store).settle(byCell(({ dataset }) => started[dataset.cell]), saved, takeAnswers)) takeAnswers();
}

async function save() {
  closeQuestion();
  const texts = changed().filter((input) => typeof typed(input) === "string");
  if (texts.length) return showRefusal({ detail: texts.map((i) => `${i.ariaLabel}: нужно число, а указано «${i.value}»`).join("\n") });
  const cells = changed().map((input) => ({ cell: input.dataset.cell, value: typed(input), was: started[input.dataset.cell] }));
  const answer = await request("POST", form.dataset.url, { source: form.elements.source.value, cells });
  if (answer.ok) for (const box of [grid, form]) forgetControls(box);
  if (answer.ok) forget("started");
  if (answer.ok) return finish(answer, { done: `Сохранено значений: ${answer.data.changed}` });
  return answer.data.differences ? resolve(answer.data) : report(answer);
}

form.addEventListener("submit", (event) => (event.preventDefault(), save()));
guardLeaving(() => changed().length > 0);

const chooser = document.getElementById("table-file");
whenChosen(chooser, async (file) => {
  const answer = await sendTable(chooser.dataset.url, { file });
  if (!answer.ok) return showRefusal({ detail: `Файл не загружен, таблица не изменилась.\n${answer.data.detail}` });
  finish(answer, { done: answer.data.changed ? `Изменено значений: ${answer.data.changed}` : "В файле нет изменений" });
});

inputs.forEach(mark); // a long table can be typed in before this script runs
showCount();
