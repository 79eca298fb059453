// The «Документы» tab. A button asks for its kind with the options of its own card.
import { send } from "../api.js";

const part = (id) => document.getElementById(id);
// The list of sites is searched and paged, so the ticks are kept apart from it.
const ticked = new Set();
const boxes = () => [...part("site-choices").querySelectorAll("input")];

function showTicks() {
  for (const box of boxes()) box.checked = ticked.has(box.value);
  part("ticked").textContent = ticked.size;
}

function optionsOf(card) {
  const options = {};
  for (const box of card.querySelectorAll("input[type=checkbox][name]")) options[box.name] = box.checked;
  for (const select of card.querySelectorAll("select[name]")) options[select.name] = Number(select.value);
  if (card.querySelector("#some-sites:checked")) options.sites = [...ticked];
  return options;
}

part("documents").addEventListener("click", async ({ target }) => {
  if (!target.dataset.kind) return;
  target.disabled = true;
  await send({ url: part("documents").dataset.url, body: { kind: target.dataset.kind, ...optionsOf(target.closest(".card")) } });
  target.disabled = false;
  htmx.trigger(part("recent"), "exported");
});

for (const id of ["all-sites", "some-sites"]) {
  part(id).addEventListener("change", () => (part("site-picker").hidden = !part("some-sites").checked));
}
part("site-choices").addEventListener("htmx:afterSwap", showTicks);
part("site-choices").addEventListener("change", ({ target }) => {
  if (target.checked) ticked.add(target.value);
  else ticked.delete(target.value);
  showTicks();
});
part("tick-shown").addEventListener("click", () => (boxes().forEach((box) => ticked.add(box.value)), showTicks()));
part("tick-none").addEventListener("click", () => (ticked.clear(), showTicks()));
