// The closed parts of a form, for fields that most users leave as they are.
import { el } from "./dom.js";

/** The headings of the open parts, which stay open when a form is drawn anew. */
const opened = new Set();

/** A part for each heading that `fields` have in `folded`. It counts its filled fields, so none is overlooked. */
export function drawFolds(store, path, fields, draw) {
  const headings = new Set(fields.map((field) => field.folded).filter(Boolean));
  return [...headings].map((heading) => {
    const own = fields.filter((field) => field.folded === heading);
    const count = el("small", { class: "hint" });
    const body = el("div", { class: "fields" }, own.map((field) => draw(field)));
    const fold = el("details", { class: "fold wide", open: opened.has(heading) }, el("summary", {}, heading, count), body);
    fold.addEventListener("toggle", () => (fold.open ? opened.add(heading) : opened.delete(heading)));
    const refresh = () => {
      const asked = own.filter((field) => store.asked([...path, field.name]));
      const filled = asked.filter((field) => store.effective([...path, field.name]) !== field.default);
      fold.hidden = !asked.length;
      count.textContent = filled.length ? `задано: ${filled.length}` : "";
    };
    refresh();
    return Object.assign(fold, { refresh });
  });
}

/** Opens every part that holds the element. */
export function unfold(element) {
  for (let part = element?.closest("details"); part; part = part.parentElement?.closest("details")) part.open = true;
}
