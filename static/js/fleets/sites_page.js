// «Участки по парку»: the depot's form, a row for each place, and the questions that must come first.
import { ask, finish, request, toast } from "../api.js";
import { CONTROLS } from "../controls.js";
import { button, el, embeddedJson } from "../dom.js";
import { drawFields, showFindings } from "../fields.js";
import { same } from "../merge.js";
import { Store } from "../store.js";
import { forget, keep, leave, recall } from "../unsaved.js";
import { table } from "./dialogs.js";
import { Questions, accepted } from "./questions.js";

const LISTED = 12;
const form = /** @type {HTMLFormElement} */ (document.getElementById("depot"));
const options = embeddedJson(form);
const store = new Store(options.description, structuredClone(options.value));
const faults = el("ul", { class: "faults", role: "alert" });
const submit = el("button", { class: "primary" }, options.submit);
const card = /** @type {HTMLElement} */ (document.getElementById("fleet-questions"));
const asked = embeddedJson(card);
const questions = new Questions(card, { ...asked, accept: () => questions.send().then((answer) => answer && toast(accepted(answer))) });

function remember() {
  keep(options.url, { base: options.value, value: store.value, choices: [...questions.choices] });
}

/** The fleet may have changed since, so only the edits of the parts, places and questions still here come back. */
function takeBack({ base, value, choices }) {
  for (const name of [...options.only, "layout"]) if (!same(base[name], value[name])) store.value[name] = value[name];
  const edited = value.places.filter((place, at) => !same(place, base.places[at]));
  store.value.places = store.value.places.map((place) => edited.find(({ name }) => name === place.name) ?? place);
  const isOffered = ([id, at]) => asked.data.questions.find((each) => each.id === id)?.options[at];
  questions.choices = new Map(choices.filter(isOffered));
}

/** @param {(name: string) => boolean} shows */
const drawNamed = (shows) => drawFields(store, [], (path = []) => shows(path[0]));

function placeRow({ title, count }, at) {
  const control = (name, more) => {
    const field = { ...store.fieldAt(["places", name]), ...more };
    const input = CONTROLS[field.kind](store, ["places", at, name], field);
    input.setAttribute("aria-label", `${field.title}: ${title}`);
    return input;
  };
  const distances = el("div", { class: "field", "data-path": `places.${at}.exit_km` }, control("exit_km"));
  for (const input of distances.querySelectorAll("input")) input.placeholder = "как выше";
  return [el("label", {}, control("is_included"), title), `${count} шт.`, control("storage", { blank: "как выше" }), distances];
}

function drawPlaces() {
  const rows = el("div", { class: "rows" }, table(["Место", "Машин", "Хранение", "Пробег до выезда, км: ближнее и дальнее место"], options.places.map(placeRow)));
  const hint = "Снимите отметку с мест, которые не входят в эту инвентаризацию, например находятся на другом объекте.";
  const showLayout = () => rows.classList.toggle("undivided", store.get(["layout"]) === "single");
  store.listeners.push(showLayout);
  showLayout();
  return el("fieldset", { class: "places" }, el("legend", {}, `Места хранения: ${options.places.length}`), drawNamed((name) => name === "layout"), rows, el("p", { class: "hint" }, hint));
}

function askAboutFormer(sites) {
  const list = el("ul", {}, sites.slice(0, LISTED).map((site) => el("li", {}, site)), sites.length > LISTED && el("li", {}, `и ещё ${sites.length - LISTED}`));
  const note = el("p", {}, "Если создать участки ещё раз, машины посчитаются дважды. При замене эти участки со всеми вашими правками уйдут в корзину.");
  const choices = [["Добавить только недостающее", "rest"], ["Заменить их", "replace"], ["Создать ещё раз", "add"], ["Отмена"]];
  return ask("Эти машины уже есть на участках", el("div", {}, list, note), choices);
}

async function create(ifMade) {
  // An undivided fleet hides each place's own values, so a fault in them could not be seen.
  const places = store.value.places.map((place) => (store.value.layout === "single" ? { name: place.name, is_included: place.is_included } : place));
  const answer = await request("POST", options.url, { ...store.value, places, if_made: ifMade });
  const unplaced = showFindings(form, answer.data.errors ?? []);
  faults.replaceChildren();
  if (answer.ok) {
    forget(options.url);
    const made = answer.data.results.length;
    const done = [made ? `Создано участков: ${made}` : "Новых участков не понадобилось: машины стоят на прежних", ...answer.data.notes].join(". ");
    return finish(answer, { next: options.next, done, undo: undefined });
  }
  if (answer.data.sites) {
    const choice = await askAboutFormer(answer.data.sites);
    return choice && create(choice);
  }
  const lines = answer.data.errors ? unplaced.map((each) => [each.place, each.message].filter(Boolean).join(": ")) : [answer.data.detail];
  faults.replaceChildren(...lines.map((line) => el("li", {}, line)));
  form.querySelector("[data-level]")?.scrollIntoView({ block: "center" });
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  submit.disabled = true;
  if (card.hidden || (await questions.send())) await create("ask");
  submit.disabled = false;
});

const kept = recall(options.url);
if (kept) takeBack(kept);
store.listeners.push(remember);
card.addEventListener("change", remember);
const discard = button("Отбросить", () => (forget(options.url), leave()), { class: "link" });
const returned = el("span", { class: "unsaved", hidden: same(store.value, options.value) }, "Введённое здесь ещё не сохранено. ", discard);

store.description.fields.sort((a, b) => options.only.indexOf(a.name) - options.only.indexOf(b.name));
const upToParking = options.only.slice(0, options.only.indexOf("parking") + 1);
const pending = el("span", { class: "muted pending" }, "Выбранные выше ответы о моделях будут приняты.");
form.append(
  drawNamed((name) => upToParking.includes(name)),
  options.places.length ? drawPlaces() : "",
  drawNamed((name) => options.only.includes(name) && !upToParking.includes(name)),
  faults,
  el("p", { class: "actions" }, submit, returned, pending),
);
questions.show(asked.data);
