// In the editor of a site by factors: the organisation's earlier factors, from a list or as the name is typed.
import { ask, request, showRefusal } from "../api.js";
import { el } from "../dom.js";
import { grid, store } from "../editor.js";
import { showValue } from "../text.js";
import { search } from "./word_search.js";

const opener = /** @type {HTMLElement} */ (document.getElementById("earlier-factors"));
const substances = new Map(store.fieldAt(["inputs", "groups", "factors"]).options.map(({ value, title }) => [value, title]));
const factorOf = ([code, grams]) => `${substances.get(code) ?? code} — ${showValue(grams)} г`;
const factorsOf = ({ unit, factors }) => `На 1 ${unit}: ${Object.entries(factors).map(factorOf).join("; ")}`;
const offerOf = ({ values, enterprise, year }) => ({
  values,
  title: values.name,
  note: `${factorsOf(values)} · ${values.source} · ${enterprise}, ${year}`,
  phrases: [values.name, values.unit, values.source, enterprise],
});
const matching = (offers, text) => search(offers, text).map(({ item }) => item);

async function pick() {
  const { data } = await request("GET", opener.dataset.url);
  if (!data.results) return showRefusal(data);
  const offers = data.results.map(offerOf);
  if (!offers.length) return ask(opener.textContent, el("p", {}, "Их пока нет. Введённые здесь числа будут предложены на других участках вашей организации."));
  const take = (offer) => {
    list.closest("dialog").close();
    grid.change(() => grid.rows.push({ ...grid.blankRow(), ...structuredClone(offer.values) }));
    grid.focus(grid.rows.length - 1, grid.columns?.findIndex((column) => column.path[0] === "per_year"));
  };
  const choice = (offer) => el("button", { type: "button", onclick: () => take(offer) }, offer.title, el("small", { class: "hint" }, offer.note));
  const list = el("div", { class: "choices found" }, offers.map(choice));
  const oninput = ({ target }) => list.replaceChildren(...matching(offers, target.value).map(choice));
  const input = el("input", { type: "search", placeholder: "Название, источник или клиент", "aria-label": "Поиск", oninput });
  ask(opener.textContent, el("div", {}, el("p", {}, input), list));
}

let loaded; // once for a page, so that a row is not offered its own half-typed name
async function suggest(text) {
  // Typed factors are never replaced by a slip of the hand in the name's list.
  if (grid.rows[grid.row]?.factors) return [];
  loaded ??= request("GET", opener.dataset.url);
  return matching(((await loaded).data.results ?? []).map(offerOf), text);
}

Object.assign(grid, { suggest });
opener.addEventListener("click", pick);
