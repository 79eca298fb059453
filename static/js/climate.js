// In an inventory's settings the town is only a name. This says so when it parts from the temperatures, and offers a station's.
import { request } from "./api.js";
import { button, el } from "./dom.js";
import { showValue } from "./text.js";

const { data } = await request("GET", document.querySelector("[data-towns]")?.getAttribute("data-towns"));
/** @type {any} */
const form = document.querySelector("[data-towns] form");
const [store, towns] = [form.store, data.results ?? []];
const opened = structuredClone(store.get(["climate"]));
const note = el("div", { class: "notice warning wide", id: "climate-note", role: "status" });
const plain = (name) => (name ?? "").trim().toLowerCase().replaceAll("ё", "е").replace(/^г\.\s*/, "");
const isSame = (one, other) => JSON.stringify(one.mean_c) === JSON.stringify(other.mean_c);

function type(path, value) {
  const input = form.querySelector(`input[data-path="climate.${path}"], [data-path="climate.${path}"] input`);
  input.value = showValue(value);
  input.dispatchEvent(new Event("input"));
}

function take(town) {
  const isNearest = plain(store.get(["climate", "town"])) !== plain(town.town);
  type("source", isNearest ? `${town.town}. ${town.source}` : town.source);
  for (const name of ["mean_c", "mean_min_c"]) {
    for (let month = 0; month < 12; month++) type(`${name}.${month}`, town[name]?.[month]);
  }
}

/** Whose the temperatures are, if they are not the named town's and the source does not say so. */
function otherOwner(climate) {
  if (!plain(climate.town)) return null;
  const owners = towns.filter((town) => isSame(town, climate)).map((town) => town.town);
  if (owners.some((name) => plain(name) === plain(climate.town) || climate.source?.includes(name))) return null;
  const isRenamed = isSame(climate, opened) && plain(opened.town) && plain(opened.town) !== plain(climate.town);
  const isKept = isSame(climate, opened) && climate.source === opened.source;
  if (!owners.length && isKept && opened.former_town) {
    return plain(opened.former_town) === plain(climate.town) ? null : opened.former_town;
  }
  return owners[0] ?? (isRenamed ? opened.town : null);
}

function show() {
  const climate = store.get(["climate"]);
  const owner = otherOwner(climate);
  if (!owner) return note.remove();
  const named = towns.find((town) => plain(town.town) === plain(climate.town));
  const options = towns.map((town, at) => el("option", { value: at }, town.town));
  const offer = named
    ? [button(`Взять температуры: ${named.town}`, () => take(named))]
    : ["Такого города нет в справочнике. Введите температуры из справки Росгидромета или возьмите ближайшие: ",
        el("select", { "aria-label": "Ближайшая станция", onchange: ({ target }) => take(towns[target.value]) },
          el("option", { disabled: true, selected: true }, "город или станция"), options)];
  note.replaceChildren(`Температуры остались прежними: ${owner}. `, ...offer);
  form.querySelector('[data-path="climate.mean_c"]').before(note);
}

store.listeners.push(show);
show();
