// The page of a new site: typing narrows its types to one list, and the arrows walk what is shown.
import { el } from "../dom.js";
import { search } from "./word_search.js";

const SHOWN_PHRASES = 3;
const part = (name) => /** @type {HTMLElement} */ (document.getElementById(`type-${name}`));
const input = /** @type {HTMLInputElement} */ (part("search"));
const [families, found, status, advice] = ["families", "found", "status", "advice"].map(part);
const types = [...families.querySelectorAll("button")].map((button) => ({
  button,
  phrases: [button.textContent, ...JSON.parse(button.dataset.foundBy ?? "[]")],
}));
const shown = () => [...(families.hidden ? found : families).querySelectorAll("button")];

function result({ item, by }) {
  const button = item.button.cloneNode(true);
  const phrases = by.filter((phrase) => phrase !== item.phrases[0]).slice(0, SHOWN_PHRASES);
  button.append(el("small", { class: "hint" }, phrases.join(", ")));
  return button;
}

function draw() {
  const results = input.value.trim() ? search(types, input.value) : [];
  found.replaceChildren(...results.map(result));
  found.hidden = !results.length;
  families.hidden = results.length > 0;
  advice.hidden = !input.value.trim() || results.length > 0;
  status.textContent = results.length ? `Найдено: ${results.length}. Enter — добавить первый, стрелки — выбрать другой` : "";
}

function onKey(event) {
  const buttons = shown();
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) (buttons[Math.min(buttons.indexOf(event.target) + step, buttons.length - 1)] ?? input).focus();
  else if (event.key === "Escape" && event.target !== input) input.focus();
  else if (event.key === "Enter" && event.target === input && families.hidden && !event.repeat) buttons[0].click();
  else return;
  event.preventDefault();
}

input.addEventListener("input", draw);
part("chooser").addEventListener("keydown", onKey);
draw();
