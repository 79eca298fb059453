// A JSON value with the description of its fields. A path is a list of keys and indexes.

export const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
const fieldOf = (description, name) => description?.fields?.find((field) => field.name === name);

export class Store {
  constructor(description, value) {
    this.description = description;
    this.value = value;
    this.listeners = [];
    this.onReplaced = [];
  }

  get(path) {
    return path.reduce((value, key) => (typeof value === "object" ? value?.[key] : undefined), this.value);
  }

  fieldAt(path) {
    const step = (field, key) => (typeof key === "number" ? field : fieldOf(field, key));
    return path.reduce(step, this.description);
  }

  /** The value, or the field's default where it is left out. */
  effective(path) {
    const value = this.get(path);
    return value === undefined ? this.fieldAt(path)?.default : value;
  }

  /** `undefined` leaves the field out. Filling one alternative clears the others. */
  set(path, value) {
    let owner = this.value;
    path.forEach((key, depth) => {
      if (value !== undefined) this.#clearAlternatives(owner, path.slice(0, depth), key);
      if (depth === path.length - 1) {
        if (value === undefined && !Array.isArray(owner)) delete owner[key];
        else owner[key] = value ?? null;
      } else {
        if (typeof owner[key] !== "object" || owner[key] === null) owner[key] = {};
        owner = owner[key];
      }
    });
    this.changed();
  }

  /** A whole new value, which has to be drawn anew. `rebase` brings an earlier value up to date in the same way. */
  replace(value, rebase = (earlier) => earlier) {
    const old = this.value;
    this.value = value;
    for (const listener of this.onReplaced) listener(old, rebase);
    this.changed();
  }

  /** Picks an option. A fact of the option that is named as a field beside it fills that field, or empties it. */
  choose(path, option) {
    this.set(path, option?.value);
    for (const [name, fact] of Object.entries(option?.facts ?? {})) {
      const sibling = [...path.slice(0, -1), name];
      const field = this.fieldAt(sibling);
      if (!field) continue;
      const asOption = field.options?.find((each) => String(each.value) === fact)?.value;
      this.set(sibling, asOption ?? (field.kind === "text" ? fact : fact === "" ? undefined : Number(fact)));
    }
  }

  /** An option is offered unless a fact such as `gradations: "2,3"` rules out the value of the field `gradation`. */
  offers(path, option) {
    return Object.entries(option.facts).every(([plural, values]) => {
      const sibling = this.get([...path.slice(0, -1), plural.slice(0, -1)]);
      return !plural.endsWith("s") || sibling === undefined || values.split(",").includes(String(sibling));
    });
  }

  #clearAlternatives(owner, ownerPath, key) {
    const alternatives = this.fieldAt(ownerPath)?.one_of ?? [];
    if (typeof key !== "string" || !alternatives.some((each) => each.fields.includes(key))) return;
    for (const other of alternatives.filter((each) => !each.fields.includes(key))) {
      for (const name of other.fields) delete owner[name];
    }
  }

  /** Listeners hear of a run of changes once. */
  changed() {
    if (this.pending) return;
    this.pending = true;
    queueMicrotask(() => {
      this.pending = false;
      for (const listener of this.listeners) listener();
    });
  }

  /** Whether the field's condition holds, and those of the objects around it. It mirrors `is_asked` in the engine. */
  asked(path) {
    if (!path.length) return true;
    const when = typeof path.at(-1) === "string" && this.fieldAt(path)?.when;
    const holds = ([key, wanted]) => {
      const value = this.#lookUp(key, path.slice(0, -1));
      return value != null && (wanted === "*" || wanted.includes(value));
    };
    return (!when || Object.entries(when).some(holds)) && this.asked(path.slice(0, -1));
  }

  /** The field's unit, which may follow another field. */
  unitAt(path) {
    const { unit, unit_by = {} } = this.fieldAt(path);
    return Object.entries(unit_by).map(([key, units]) => units[this.#lookUp(key, path.slice(0, -1))]).find(Boolean) ?? unit;
  }

  #lookUp(key, ownerPath) {
    const [dotted, fact] = key.split(":");
    const names = dotted.split(".");
    for (let depth = ownerPath.length; depth >= 0; depth--) {
      const owner = ownerPath.slice(0, depth);
      const field = fieldOf(this.fieldAt(owner), names[0]);
      if (!field) continue;
      if (names.length > 1 && !field.required && this.effective([...owner, names[0]]) == null) return undefined;
      const value = this.effective([...owner, ...names]);
      return fact ? field.options?.find((option) => option.value === value)?.facts[fact] : value;
    }
  }
}
