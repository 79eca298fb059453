// Notices a number that stays as it was typed while another field changes its unit.
import { showValue } from "../text.js";

/** @typedef {(string | number)[]} Path */
/** @typedef {import("../store.js").Store} Store */

/**
 * The paths of the fields whose unit follows another field.
 * @param {Store} store
 * @param {Path} path
 * @returns {Path[]}
 */
function followers(store, path) {
  const { fields = [], unit_by } = store.fieldAt(path);
  return unit_by ? [path] : fields.flatMap((/** @type {{name: string}} */ { name }) => followers(store, [...path, name]));
}

/**
 * @param {Store} store
 * @param {Path} list the path of the rows
 * @param {(text: string) => void} tell
 */
export function watchUnits(store, list, tell) {
  const fields = followers(store, [...list, 0]).map((path) => path.slice(list.length + 1));
  /** @type {WeakMap<object, {value: unknown, unit: string}[]>} by the row itself, since rows move */
  const seen = new WeakMap();
  /** @type {(row: object, at: number) => string[]} */
  const changesIn = (row, at) => {
    const last = seen.get(row) ?? [];
    seen.set(row, last);
    return fields.flatMap((field, index) => {
      const path = [...list, at, ...field];
      const [value, unit, was] = [store.get(path), store.unitAt(path), last[index]];
      const { title, unit: undecided } = store.fieldAt(path);
      if (unit === undecided) return [];
      last[index] = { value, unit };
      const isChanged = typeof value === "number" && was?.value === value && was.unit !== unit;
      return isChanged ? [`«${title}» — было ${showValue(value)} ${was.unit}, стало ${showValue(value)} ${unit}`] : [];
    });
  };
  const look = () => {
    const changes = (store.get(list) ?? []).flatMap(changesIn);
    const more = changes.length > fields.length ? " и другие" : "";
    if (changes.length) tell(`Единицы изменились, а числа не пересчитаны: ${changes.slice(0, fields.length).join("; ")}${more}. Введите их заново.`);
  };
  if (!fields.length) return;
  store.listeners.push(look);
  look();
}
