// form[data-secret=URL]  posts its fields, and shows the answer's link or token, which is never shown again
// select[data-member=URL]  changes a member's role
import { ask, request, send, showRefusal } from "../api.js";
import { button, el } from "../dom.js";

function showSecret(secret, { title, hint }) {
  const input = el("input", { type: "text", readonly: true, "aria-label": title, onfocus: () => input.select() });
  input.value = secret;
  const copy = button("Скопировать", async () => {
    input.select();
    // The clipboard API is missing on a plain HTTP address.
    await (navigator.clipboard?.writeText(secret) ?? document.execCommand("copy"));
    copy.textContent = "Скопировано";
  });
  return ask(title, el("div", {}, el("p", {}, hint), el("div", { class: "field wide" }, input), el("p", {}, copy)), [["Готово"]]);
}

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (!form.dataset.secret) return;
  event.preventDefault();
  submitter.disabled = true;
  const { ok, data } = await request("POST", form.dataset.secret, Object.fromEntries(new FormData(form)));
  await (ok ? showSecret(data.link ?? data.token, form.dataset) : showRefusal(data));
  submitter.disabled = false;
  if (ok) form.reset(), location.reload();
});

document.addEventListener("change", async ({ target }) => {
  if (!target.dataset.member) return;
  const { ok } = await send({ url: target.dataset.member, method: "PUT", body: { role: target.value }, done: "Роль изменена" });
  if (!ok) target.value = target.querySelector("[selected]").value;
});
