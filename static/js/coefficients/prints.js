// Sending a copy of a method, confirming what matched in it and settling what did not.
import { ask, finish, send, showRefusal } from "../api.js";
import { el } from "../dom.js";
import { sendTable, whenChosen } from "../imports/sending.js";

const OURS_WRONG =
  "Значение из текста будет предложено администратору. Цифры пока не изменятся: сначала вы увидите, на что оно влияет.";

/** @param {HTMLFormElement} form */
function startSending(form) {
  /** @param {import("../imports/sending.js").Source} source */
  async function compare(source) {
    form.inert = true;
    const answer = await sendTable(form.dataset.print ?? "", source);
    form.inert = false;
    if (answer.ok) await finish(answer, { next: form.dataset.next, done: undefined, undo: undefined });
    else await showRefusal(answer.data);
  }
  whenChosen(/** @type {HTMLInputElement} */ (form.querySelector("[type='file']")), (file) => compare({ file }));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    compare({ text: String(new FormData(form).get("text")) });
  });
}

/** @param {HTMLFormElement} form @param {HTMLButtonElement} control */
async function requestOf(form, control) {
  const { table, verdict } = control.dataset;
  const book = new FormData(form).get("copy_of");
  if (!verdict) {
    const body = table ? { book, tables: [table] } : { book };
    return { url: form.dataset.confirmPrint, body, done: "Совпавшие значения сверены" };
  }
  /** @type {any} */
  const choices = [
    ["Предложить", true],
    ["Отмена", false],
  ];
  if (verdict === "ours_wrong" && !(await ask("Ошибка в нашей таблице", el("p", {}, OURS_WRONG), choices))) return null;
  return { url: form.dataset.settle, body: { book, verdict, cell: control.value }, done: "Решение записано" };
}

/** @param {HTMLFormElement} form */
function startConfirming(form) {
  // Enter in the book's name must not confirm anything.
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("click", async ({ target }) => {
    if (!(target instanceof HTMLButtonElement) || !form.reportValidity()) return;
    const request = await requestOf(form, target);
    if (!request) return;
    target.disabled = true;
    await send(request);
    target.disabled = false;
  });
}

for (const form of document.forms) {
  if (form.dataset.print) startSending(form);
  if (form.dataset.confirmPrint) startConfirming(form);
}
