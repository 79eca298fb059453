// Requests to the product's API, and the dialogs that their answers lead to.
import { button, el } from "./dom.js";

const OFFLINE = "Нет связи с сервером. Введённое не потеряно: повторите, когда связь появится.";

/** Resolves to { ok, status, data }; a network fault has status 0. */
export async function request(method, url, body) {
  const headers = { "X-CSRFToken": document.body.dataset.csrf };
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) headers["Content-Type"] = "application/json";
  try {
    const response = await fetch(url, { method, headers, body: isJson ? JSON.stringify(body) : body });
    const fallback = response.ok ? {} : { detail: `Сервер ответил ошибкой ${response.status}. Повторите попытку.` };
    const data = await response.json().catch(() => fallback);
    if (response.status === 401) data.detail = "Сеанс закончился. Войдите в другой вкладке и повторите.";
    return { ok: response.ok, status: response.status, data };
  } catch {
    return { ok: false, status: 0, data: { detail: OFFLINE } };
  }
}

/** A modal dialog. Resolves to the value of the pressed button, or undefined if it is dismissed. */
export function ask(title, content, choices = [["Закрыть", undefined]]) {
  return new Promise((resolve) => {
    const answer = (value) => () => (resolve(value), dialog.close());
    const buttons = choices.map(([text, value], at) => button(text, answer(value), { class: at ? "" : "primary" }));
    const dialog = el("dialog", { class: "modal" }, el("h2", {}, title), content, el("p", { class: "actions" }, buttons));
    dialog.addEventListener("close", () => (dialog.remove(), resolve(undefined)));
    document.body.append(dialog);
    dialog.showModal();
  });
}

export function showRefusal(data) {
  return ask("Не получилось", el("ul", { class: "faults" }, data.detail.split("\n").map((line) => el("li", {}, line))));
}

/** Shows both versions of a stale edit. Resolves to "mine", "saved" or undefined. */
export function askAboutConflict(data) {
  const row = (tag, cells) => el("tr", {}, cells.map((text) => el(tag, {}, text)));
  const table = el("table", {}, row("th", ["Что", "Сейчас сохранено", "У вас"]), data.differences.map((d) => row("td", d)));
  const choices = [["Взять сохранённое", "saved"], ["Заменить моей версией", "mine"]];
  return ask(data.detail, data.differences.length ? table : el("p", {}, "Значения совпадают."), choices);
}

/** Polls a job until it ends, and resolves to it. */
export async function watchJob(id, onProgress) {
  for (;;) {
    const { ok, status, data } = await request("GET", `/api/v1/jobs/${id}/`);
    if (ok) onProgress(data);
    if (ok && ["done", "failed"].includes(data.state)) return data;
    if (status >= 400 && status < 500) return { state: "failed", error: data.detail };
    await new Promise((resolve) => setTimeout(resolve, 400));
  }
}

/** Shows a job's progress, then downloads its document or says why it failed. */
export async function followJob(id) {
  const [title, state, bar] = [el("h2", {}, "Готовим…"), el("p", { class: "muted" }), el("progress", { max: 1 })];
  const cancel = button("Отменить", () => request("POST", `/api/v1/jobs/${id}/cancel/`));
  const dialog = el("dialog", { class: "modal narrow" }, title, bar, state, el("p", { class: "actions" }, cancel));
  document.body.append(dialog);
  dialog.showModal();
  const job = await watchJob(id, (current) => {
    title.textContent = current.title;
    state.textContent = current.state === "queued" ? "В очереди" : `Выполнено ${Math.round(current.progress * 100)} %`;
    if (current.progress) bar.value = current.progress;
  });
  dialog.remove();
  if (job.state === "failed") await showRefusal({ detail: job.error });
  else if (job.file_name) el("a", { href: `/api/v1/jobs/${id}/download/`, download: job.file_name }).click();
  return job;
}

export function toast(text, undoUrl) {
  const undo = undoUrl && button("Вернуть", () => send({ url: undoUrl, done: "Восстановлено" }));
  const note = el("div", { class: "toast", role: "status" }, text, undo);
  document.querySelector(".toast")?.remove();
  document.body.append(note);
  setTimeout(() => note.remove(), undoUrl ? 15000 : 4000);
}

/** After a successful write: follow its job, if any, then go to `next` or reload. Resolves to whether it leaves the page. */
export async function finish({ status, data }, { next, done, undo }) {
  if (status === 202) {
    const job = await followJob(data.job);
    if (job.state === "failed") return false;
    if (job.file_name) return toast(`Документ «${job.file_name}» скачан`), false;
    data = { ...data, ...job.result };
  }
  if (done) sessionStorage.setItem("toast", JSON.stringify([done, undo]));
  if (next) location.assign(next.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(data[name])));
  else location.reload();
  return true;
}

export async function send({ url, method = "POST", body, ...afterwards }) {
  const answer = await request(method, url, body);
  await (answer.ok ? finish(answer, afterwards) : showRefusal(answer.data));
  return answer;
}

/** Work that must be saved before a button acts on it. Each resolves to whether it was. */
export const beforeAction = [];
