// What the dialogs that fill a site share.
import { button, el } from "../dom.js";

export function table(titles, rows) {
  const head = el("tr", {}, titles.map((title) => el("th", {}, title)));
  return el("table", {}, el("thead", {}, head), el("tbody", {}, rows.map((cells) => el("tr", {}, cells.map((cell) => el("td", {}, cell))))));
}

export const notices = (texts) => texts.map((text) => el("div", { class: "notice warning" }, text));

/** A dialog that stays open until `apply` resolves to true. Returns its main button. */
export function openDialog(title, content, action, apply) {
  const submit = button(action, async () => {
    submit.disabled = true;
    if (await apply()) dialog.close();
    submit.disabled = false;
  }, { class: "primary" });
  const actions = el("p", { class: "actions" }, submit, button("Отмена", () => dialog.close()));
  const dialog = el("dialog", { class: "modal filling" }, el("h2", {}, title), el("div", {}, content), actions);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return submit;
}
