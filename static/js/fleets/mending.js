// The dialog in which the rows of one model are mended.
import { ask } from "../api.js";
import { capitalised, el } from "../dom.js";
import { drawFields, refreshFields, showFindings } from "../fields.js";
import { Store } from "../store.js";
import { factText, rowNumbers } from "./preview_tables.js";

const OF_A_ROW = ["name", "count", "year", "place", "per_day", "peak", "eco_control", "electric_starter", "ikarus_d2156"];
const SIZES = ["displacement_l", "payload_t", "length_m", "power_kw"];
const SUMMED = ["count", "per_day", "peak"];
const FOR_GAPS = ["analogue", "own_factors", "catalyst"];

/** A field that a finding names is shown, even where the other values would hide it. */
function showing(description, findings) {
  const named = findings.map((finding) => finding.path[0]);
  const fields = description.fields.map((field) => (named.includes(field.name) ? { ...field, when: undefined, detail: false } : field));
  return { ...description, fields };
}

/** Resolves to a step of ListAnswers, or to undefined. `gapKey` is where an analogue is kept. */
export async function askMending(rows, description, gapKey) {
  const [{ unit, text, key, findings: all }] = rows;
  const findings = all.filter((finding) => finding.code !== "retired");
  const store = new Store(showing(description, gapKey ? [...findings, { path: ["analogue"] }] : findings), structuredClone(unit));
  const form = drawFields(store, [], (path = []) => rows.length === 1 || !SUMMED.includes(path[0]));
  store.listeners.push(() => refreshFields(form));
  showFindings(form, findings);
  const content = el("div", {}, el("p", { class: "muted text" }, capitalised(text)), form);
  const numbers = rows.map((row) => row.row);
  const title = `${rows.length > 1 ? "Строки" : "Строка"} ${rowNumbers(numbers)}`;
  if (!(await ask(title, content, [["Применить", "apply"], ["Отмена"]]))) return undefined;

  const unreadable = findings.filter((finding) => finding.code === "unreadable").map((finding) => finding.path[0]);
  const isChanged = ({ name, hidden }) => !hidden && (JSON.stringify(store.value[name]) !== JSON.stringify(unit[name]) || unreadable.includes(name));
  const changed = description.fields.filter(isChanged);
  const values = (keep) => Object.fromEntries(changed.filter(({ name }) => keep(name)).map(({ name }) => [name, store.value[name] ?? null]));
  const ofModel = values((name) => !OF_A_ROW.includes(name) && !FOR_GAPS.includes(name) && (unit[name] == null || unit.guessed.includes(name)));
  if (SIZES.some((name) => name in ofModel)) ofModel.size_stands_for_class = false;
  const answers = changed.some(({ name }) => name === "name") ? {} : { [key]: ofModel, ...(gapKey && { [gapKey]: values((name) => FOR_GAPS.includes(name)) }) };
  const said = changed.map((field) => (store.value[field.name] == null ? `${field.title.toLowerCase()}: очищено` : factText(field, store.value[field.name]))).join(", ");
  return changed.length ? { name: unit.name || text, said, rows: numbers, fix: values(() => true), answers } : undefined;
}
