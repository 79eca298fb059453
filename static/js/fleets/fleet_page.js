// The «Парк» tab of an enterprise.
import { finish, request, toast } from "../api.js";
import { Autosave } from "../autosave.js";
import { el, embeddedJson } from "../dom.js";
import { drawFields, lockFields, showFindings } from "../fields.js";
import { keepingFocus } from "../focus.js";
import { FleetGrid, FleetStore } from "./fleet_grid.js";
import { Questions, accepted } from "./questions.js";

const SUGGESTED = 12;
const part = (name) => document.getElementById(name);
const root = part("fleet");
const config = embeddedJson(root);
const assumptions = part("fleet-assumptions").appendChild(el("div"));
const store = new FleetStore(config.description, { assumptions: config.fleet.assumptions, units: config.fleet.units });
const grid = new FleetGrid(store, ["units"], {
  newRow: { count: 1 },
  noun: "Строка",
  limit: config.limit,
  readonly: config.readonly,
  empty: "Машин пока нет. Нажмите «Добавить» и начните вводить марку или загрузите список заказчика.",
  suggest,
});

const questions = new Questions(part("fleet-questions"), { ...config.questions, readonly: config.readonly, counter: part("fleet-asked"), accept });

/** The answers change the saved fleet, so the page starts again from it. */
async function accept() {
  if (!(await autosave.flush())) return toast("Последние изменения не сохранены. Исправьте ошибку и повторите.");
  questions.data.version = autosave.version;
  const answer = await questions.send();
  if (answer) await finish({ data: answer }, { done: accepted(answer) });
}

/** A model replaces earlier guesses and fills the blanks. What was typed for the same kind of vehicle stays. */
function filling(unit, { model, fills }) {
  const guessed = unit.guessed ?? [];
  const isTyped = (name) => unit[name] != null && !guessed.includes(name) && (unit.kind ?? fills.kind) === fills.kind;
  const taken = Object.entries(fills).filter(([name]) => !isTyped(name));
  const cleared = guessed.filter((name) => name !== "count").map((name) => [name, store.fieldAt(["units", name])?.default]);
  return { ...Object.fromEntries([...cleared, ...taken]), name: model.name, guessed: taken.map(([name]) => name) };
}

async function suggest(text) {
  const { data } = await request("GET", `${config.catalogue}?${new URLSearchParams({ q: text })}`);
  const item = (found) => ({ title: found.model.name, note: found.title, values: filling(grid.rows[grid.row] ?? {}, found) });
  return (data.results ?? []).slice(0, SUGGESTED).map(item);
}

function drawAssumptions() {
  assumptions.replaceChildren(drawFields(store, ["assumptions"]));
  if (config.readonly) lockFields(assumptions);
}

function showForkliftAssumptions(units) {
  const hasForklifts = units.some((unit) => unit.kind === "forklift");
  for (const field of assumptions.querySelectorAll("[data-path^='assumptions.forklift_']")) field.hidden = !hasForklifts && !field.querySelector("input").value;
}

function showFaults(findings) {
  grid.showFindings(findings.filter((finding) => finding.path[0] === "units" && finding.code !== "no_such_row")); // that one is a question
  const rest = showFindings(assumptions, findings.filter((finding) => finding.path[0] !== "units"));
  part("fleet-faults").replaceChildren(...rest.map((finding) => el("li", {}, finding.message)));
}

const opened = new Map(structuredClone(config.fleet.units).map((unit) => [unit.id, unit]));
const told = new Set();

/** More departures than vehicles are lawful, so they are pointed out only when the vehicles have just become fewer. */
function outnumbered(units) {
  return units.flatMap((unit, row) => {
    const [old, count] = [opened.get(unit.id), unit.count ?? 1];
    if (!old || count > old.count || old.per_day !== unit.per_day || old.peak !== unit.peak) return opened.set(unit.id, unit), [];
    const names = ["per_day", "peak"].filter((name) => count < old.count && count < unit[name]);
    const message = `Машин стало ${count} вместо ${old.count}, а выездов осталось больше, чем машин. Поправьте их, если машины не выезжают по нескольку раз`;
    if (names.length && !told.has(unit.id)) told.add(unit.id), toast(`«${unit.name ?? "Без названия"}»: выездов теперь больше, чем машин. Проверьте выделенную ячейку`);
    return names.map((name) => ({ level: "warning", path: ["units", row, name], message }));
  });
}

function show({ units, classes, findings }) {
  const total = units.reduce((sum, { count = 1 }) => sum + (Number.isInteger(count) ? count : 0), 0);
  part("fleet-total").textContent = units.length ? `${total} шт.` : "";
  root.classList.remove("stale");
  grid.showClasses(classes);
  showForkliftAssumptions(units);
  showFaults([...findings, ...outnumbered(units)]);
}

const autosave = new Autosave(store, {
  url: config.url,
  version: config.fleet.version,
  status: part("save-status"),
  body: (fleet, version) => ({ ...fleet, version, draft: true }),
  onEdited: () => root.classList.add("stale"),
  onRefused: showFaults,
  onSaved: (fleet) => (show(fleet), questions.load()),
});

part("fleet-units").append(grid.element);
store.onReplaced.push(() => keepingFocus(assumptions, drawAssumptions));
drawAssumptions();
show(config.fleet);
questions.show(config.questions.data);
if (location.hash === "#fleet-questions") questions.element.scrollIntoView();
if (!config.readonly) autosave.recover();
