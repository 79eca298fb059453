// Behaviour that any page asks for with an attribute:
//   form[data-form]      a declared form
//   [data-action=URL]    a request; with data-method, data-body or data-seen, data-confirm, data-next, data-done, data-undo
//   input[data-upload]   posts the chosen file; with data-next, data-done
//   [data-job=ID]        a <progress> that follows the job, and reloads the page when it ends
//   [data-dialog=ID]     opens that dialog
//   [data-keep=NAME]     what is typed in its plain controls outlives a reload; see unsaved.js
//   hx-target="#drawer-body"  shows the answer in the side drawer
import { ask, csrfToken, downloadDocument, saveTyped, send, toast, watchJob } from "./api.js";
import { el } from "./dom.js";
import "./drawer.js";
import { startForm } from "./forms.js";
import { seen } from "./seen.js";
import { keepControls, leave, restoreControls } from "./unsaved.js";

async function act(control, body) {
  const { action, upload, method, confirm, next, done, undo } = control.dataset;
  if (confirm && !(await ask("Подтвердите", el("p", {}, confirm), [[control.textContent.trim(), true], ["Отмена"]]))) return;
  control.disabled = true;
  if (await saveTyped({ method })) await send({ url: action ?? upload, method, body: "seen" in control.dataset ? seen() : body, next, done, undo });
  control.disabled = false;
}

// A file is made from what is saved.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href^='/api/']:not([href^='/api/v1/docs/'])");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (await saveTyped()) location.assign(link.href);
});

document.addEventListener("submit", ({ target }) => {
  if (target.elements.csrfmiddlewaretoken) target.elements.csrfmiddlewaretoken.value = csrfToken();
});

for (const type of ["input", "change"]) addEventListener(type, ({ target }) => keepControls(target));

document.addEventListener("click", ({ target, detail: clicks }) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.querySelector("summary").contains(target)) menu.open = false;
  }
  const control = target.closest("[data-action]");
  if (control && clicks < 2) act(control, JSON.parse(control.dataset.body ?? "{}"));
  const opener = target.closest("[data-dialog]");
  if (opener) document.getElementById(opener.dataset.dialog).showModal();
  if (target.closest("[data-close]") || target.matches("dialog.drawer")) target.closest("dialog").close();
});

document.addEventListener("change", async ({ target }) => {
  if (!target.dataset?.upload || !target.files.length) return;
  const body = new FormData();
  body.append("file", target.files[0]);
  await act(target, body);
  target.value = "";
});

function start(root) {
  restoreControls(root);
  for (const form of root.querySelectorAll("form[data-form]")) if (!form.store) startForm(form);
  for (const bar of root.querySelectorAll("[data-job]")) {
    watchJob(bar.dataset.job, (job) => (bar.value = job.progress)).then(() => leave());
  }
}

document.addEventListener("htmx:afterSwap", ({ target }) => {
  start(target);
  if (target.id !== "drawer-body") return;
  if (!target.parentElement.open) target.parentElement.showModal();
  target.parentElement.scrollTop = 0;
});
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (new URL(detail.xhr.responseURL).pathname !== "/login/") return;
  detail.shouldSwap = false;
  toast("Сеанс закончился. Войдите снова.");
});
document.addEventListener("htmx:responseError", () => toast("Не удалось загрузить данные. Обновите страницу."));

start(document);
const waiting = sessionStorage.getItem("toast");
sessionStorage.removeItem("toast");
if (waiting) toast(...JSON.parse(waiting));
const made = sessionStorage.getItem("document");
sessionStorage.removeItem("document");
if (made) downloadDocument(JSON.parse(made));
