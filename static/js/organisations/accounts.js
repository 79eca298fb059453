// form[data-secret=URL]  posts its fields, and shows the answer's link or token, which is never shown again
// form[data-member=URL]  changes a member's role
import { ask, finish, request, showRefusal } from "../api.js";
import { button, el } from "../dom.js";
import { forgetControls, leave } from "../unsaved.js";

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
  if (ok) form.reset(), forgetControls(form), leave();
});

// An arrow key changes a list's value, so the role waits for the button.
for (const form of document.querySelectorAll("form[data-member]")) {
  const offer = () => (form.querySelector("button").hidden = form.elements.role.selectedOptions[0].defaultSelected);
  form.addEventListener("change", offer);
  offer();
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const answer = await request("PUT", form.dataset.member, { role: form.elements.role.value });
    if (answer.ok) return forgetControls(form), finish(answer, { done: "Роль изменена" });
    await showRefusal(answer.data);
    form.reset(), forgetControls(form), offer();
  });
}
