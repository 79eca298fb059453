// Redrawing under the hands of someone who is typing.
import { readNumber } from "./text.js";

/** Gives a function that moves the focus, the caret and half-typed text from `old` to the control that replaces it. */
export function typingOf(old) {
  const { value, selectionStart, selectionEnd } = old;
  const isSearching = old.getAttribute("aria-expanded") === "true";
  return (control) => {
    control?.focus({ preventScroll: true });
    if (control?.selectionStart == null || selectionStart == null) return;
    if (!isSearching && readNumber(control.value) !== readNumber(value)) return;
    control.value = value;
    control.setSelectionRange(selectionStart, selectionEnd);
    if (isSearching) control.dispatchEvent(new Event("input"));
  };
}

const controlsOf = (box) => (box.matches("input") ? [box] : [...box.querySelectorAll("input, select, textarea, button")]);

/** Redraws the fields under `root`. `moved` gives a field's new path, if its row has moved. */
export function keepingFocus(root, redraw, moved = (path) => path) {
  const old = document.activeElement;
  const box = old?.closest("[data-path]");
  if (!box || !root.contains(box)) return void redraw();
  const [at, resume] = [controlsOf(box).indexOf(old), typingOf(old)];
  redraw();
  const twin = root.querySelector(`[data-path="${CSS.escape(moved(box.getAttribute("data-path")))}"]`);
  if (twin) resume(controlsOf(twin)[at]);
}
