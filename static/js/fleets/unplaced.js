// The buttons of «В парке есть, а на участках нет» act on the ticked items.
import { ask, send, toast } from "../api.js";
import { el } from "../dom.js";

for (const list of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-placing]"))) {
  const ticks = [...list.querySelectorAll("input")].filter((tick) => tick.closest("tbody"));
  const all = /** @type {HTMLInputElement | null} */ (list.querySelector("thead input"));
  all?.addEventListener("change", () => {
    for (const tick of ticks) tick.checked = all.checked;
  });
  const choices = [...list.querySelectorAll("select")];
  // Lines of one new place share its site, and so its storage.
  for (const choice of choices) {
    choice.addEventListener("change", () => {
      for (const other of choices.filter(({ name }) => name === choice.name)) other.value = choice.value;
    });
  }
  for (const control of /** @type {NodeListOf<HTMLButtonElement>} */ (list.querySelectorAll("button[value]"))) {
    control.addEventListener("click", async () => {
      const ticked = ticks.filter((tick) => tick.checked);
      // What is marked as not ready stays in the list, and does not hold up the rest.
      const ready = ticked.filter((tick) => control.value !== "place" || !tick.dataset.obstacle);
      if (!ready.length) return toast(ticked.length ? "Сначала перейдите по ссылке рядом с отметкой" : "Ничего не отмечено");
      const { confirm } = control.dataset;
      if (confirm && !(await ask("Подтвердите", el("p", {}, confirm), [[control.textContent, "yes"], ["Отмена"]]))) return;
      control.disabled = true;
      const chosen = choices.filter(({ name }) => ready.some((tick) => tick.dataset.site === name));
      const storages = Object.fromEntries(chosen.map(({ name, value }) => [name, value]));
      const body = { action: control.value, version: Number(list.dataset.version), keys: ready.map((tick) => tick.value), storages };
      await send({ url: list.dataset.placing, body, done: control.dataset.done });
      control.disabled = false;
    });
  }
}
