// What is typed and not yet saved stays with the tab, so that no reload or redraw of the page drops it.
// Declared forms keep their values by themselves. Plain controls do inside an element with data-keep="a name".

const prefix = () => `typed:${document.body.dataset.user}:`;
export const keyOf = (name) => `${prefix()}${location.pathname}:${name}`;

export const recall = (name) => JSON.parse(sessionStorage.getItem(keyOf(name)) ?? "null");
export const forget = (name) => sessionStorage.removeItem(keyOf(name));

export function keep(name, value) {
  try {
    sessionStorage.setItem(keyOf(name), JSON.stringify(value));
  } catch {
    isKeeping = false; // the storage is full, so every reload has to be warned of
  }
}

/** Of every page, each with its `key`. */
export const everythingKept = () => Object.entries(sessionStorage).filter(([key]) => key.startsWith(prefix())).map(([key, text]) => ({ key, kept: JSON.parse(text) }));

/** The form that kept it, if it is on this page, empties itself. */
export function discardKept(key) {
  sessionStorage.removeItem(key);
  dispatchEvent(new CustomEvent("discarded", { detail: key }));
  dispatchEvent(new Event("kept"));
}

let isKeeping = true;
let leaving = false;

/** Whether a finished action is taking the page away. */
export const isLeaving = () => leaving;

/** Goes to `address`, or reloads. */
export function leave(address) {
  leaving = true;
  if (address) location.assign(address);
  else location.reload();
}

/** Warns someone who leaves with kept work unsaved. The page's own reloads bring it back, and need no warning. */
export function guardLeaving(isUnsaved) {
  addEventListener("beforeunload", (event) => isUnsaved() && !(leaving && isKeeping) && event.preventDefault());
}

const isTick = (control) => ["checkbox", "radio"].includes(control.type);
const nameOf = (control) => (control.dataset.cell ?? control.name) + (isTick(control) ? `=${control.value}` : "");
const typedIn = (control) => (isTick(control) ? control.checked : control.value);

function drawnIn(control) {
  if (control.options) return (control.querySelector("[selected]") ?? control.options[0])?.value;
  return isTick(control) ? control.defaultChecked : control.defaultValue;
}

const controlsOf = (box) => [...box.querySelectorAll("[name], [data-cell]")].filter((each) => !["password", "file", "hidden"].includes(each.type));

/** Keeps the plain controls of the `data-keep` element around `inner`. A script that fills them calls it too. */
export function keepControls(inner) {
  const box = inner.closest("[data-keep]");
  if (!box) return;
  const typed = recall(box.dataset.keep) ?? {};
  for (const control of controlsOf(box)) typed[nameOf(control)] = typedIn(control) === drawnIn(control) ? undefined : typedIn(control);
  keep(box.dataset.keep, typed);
}

/** Call it once the controls have been saved. */
export function forgetControls(box) {
  forget(box.dataset.keep);
}

export function restoreControls(root) {
  for (const box of root.querySelectorAll("[data-keep]")) {
    const typed = recall(box.dataset.keep) ?? {};
    for (const control of controlsOf(box).filter((each) => nameOf(each) in typed && !each.disabled)) {
      control[isTick(control) ? "checked" : "value"] = typed[nameOf(control)];
    }
  }
}
