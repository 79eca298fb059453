// A text input with a list of choices that narrows as the user types.
import { el } from "./dom.js";

const SHOWN = 60;
const list = el("ul", { class: "combo-list", popover: "manual", role: "listbox" });
let open = null; // { input, items, active, choose }

function close() {
  if (!open) return;
  open.input.setAttribute("aria-expanded", "false");
  open = null;
  list.remove();
}

function draw() {
  const { input, items, active } = open;
  const row = (item, at) =>
    el("li", { role: "option", "aria-selected": String(at === active), onmousedown: (event) => pick(event, item) },
      item.title, item.note && el("small", {}, item.note));
  const more = items.length > SHOWN && el("li", { class: "muted" }, `Ещё ${items.length - SHOWN}: уточните запрос`);
  list.replaceChildren(...items.slice(0, SHOWN).map(row), more || "");
  if (!items.length) list.append(el("li", { class: "muted" }, "Ничего не найдено"));
  if (open.typed && open.unlisted) list.append(el("li", { class: "muted" }, `Нет нужного? ${open.unlisted}`));
  (input.closest("dialog") ?? document.body).append(list);
  list.showPopover();
  const box = input.getBoundingClientRect();
  const fitsBelow = box.bottom + list.offsetHeight < innerHeight;
  list.style.minWidth = `${box.width}px`;
  list.style.left = `${Math.max(0, Math.min(box.left, innerWidth - list.offsetWidth - 20))}px`;
  list.style.top = `${fitsBelow ? box.bottom : Math.max(0, box.top - list.offsetHeight)}px`;
  list.children[active]?.scrollIntoView({ block: "nearest" });
  input.setAttribute("aria-expanded", "true");
}

function pick(event, item) {
  event.preventDefault();
  event.stopPropagation();
  const { choose } = open;
  close();
  choose(item);
}

function onKey(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const item = open.items[open.active];
  if (step) {
    event.preventDefault();
    event.stopPropagation();
    open.active = Math.max(0, Math.min(open.active + step, Math.min(open.items.length, SHOWN) - 1));
    draw();
  } else if (event.key === "Enter" && item) pick(event, item);
  else if (event.key === "Tab" && item && open.typed) open.choose(item);
  else if (event.key === "Escape") {
    event.preventDefault();
    event.stopPropagation();
    close();
  }
}

/** `search(text)` gives items with a `title`. With `free`, any text stands and the list only suggests. `unlisted` is advice under it. */
export function combo(input, { search, choose, free = false, unlisted }) {
  async function show(typed) {
    const text = input.value;
    const items = await search(typed ? text : "");
    if (document.activeElement !== input || input.value !== text) return;
    if (free && !items.length) return close();
    const current = typed ? 0 : items.findIndex((item) => item.title === text);
    open = { input, items, choose, typed, unlisted, active: free || current >= SHOWN || !text.trim() ? -1 : current };
    draw();
  }
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-expanded", "false");
  input.addEventListener("input", () => show(true));
  if (!free) input.addEventListener("click", () => input.readOnly || show(false));
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    if (open?.input === input) onKey(event);
    else if (event.key === "ArrowDown" && event.altKey && !input.readOnly) {
      event.stopPropagation();
      show(free);
    }
  });
}

addEventListener("scroll", (event) => event.target !== list && open && draw(), true);
