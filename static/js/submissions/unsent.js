// A form that must not be sent while comments are typed and unsent, on any page that this browser tab has shown.
import { button, el } from "../dom.js";
import { discardKept, everythingKept } from "../unsaved.js";

const wordsOf = ({ text, addressed, reopened }) => text?.trim() || (addressed && "Замечание исправлено") || (reopened && "Открыть замечание снова");

/** Lists the kept forms of these topics at the top of `form`. Returns a function that tells whether there are any. */
export function watchUnsent(form, topics) {
  const notice = el("div", { class: "notice warning unsent", role: "alert", tabindex: "-1" });
  const line = ({ key, kept: { value, address } }) =>
    el("li", {}, el("div", { class: "text" }, wordsOf(value)), el("a", { href: address }, "К странице"), " · ", button("Отбросить", () => discardKept(key), { class: "link" }));

  function draw() {
    const unsent = everythingKept().filter(({ kept }) => topics.includes(kept?.topic) && wordsOf(kept.value));
    notice.hidden = !unsent.length;
    notice.replaceChildren(...(unsent.length ? ["Есть неотправленные замечания или ответы. Сначала отправьте или отбросьте их.", el("ul", {}, unsent.map(line))] : []));
  }

  form.prepend(notice);
  for (const type of ["kept", "pageshow"]) addEventListener(type, draw);
  draw();
  return () => {
    draw();
    if (!notice.hidden) notice.focus();
    return !notice.hidden;
  };
}
