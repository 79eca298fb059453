// Shows proposed groups, and puts them into the site editor's grid.
import { request, showRefusal, toast } from "../api.js";
import { readCell } from "../columns.js";
import { el, newId } from "../dom.js";
import { autosave, grid, store } from "../editor.js";
import { Store } from "../store.js";
import { notices, openDialog, table } from "./dialogs.js";

const PAUSE_MS = 250;
const COUNTS = ["number", "integer", "monthly"];

/** The server works from the saved site. Resolves to its answer, or to null after saying why there is none. */
export async function fromSaved(method, url, body) {
  const unsaved = { data: { detail: "Последние изменения не сохранены. Исправьте ошибку и повторите." } };
  const { ok, data } = (await autosave.flush()) ? await request(method, url, body, { reads: true }) : unsaved;
  if (!ok) await showRefusal(data);
  return ok ? data : null;
}

/** One step of undo. */
export function putGroups(groups) {
  grid.change(() => store.set(grid.path, groups.map((group) => ({ id: newId(), ...group }))), [0, 0]);
  toast("Группы заполнены. Ctrl+Z вернёт прежние.");
}

/** The grid's columns of counts that some group fills, with a reader of a group's cells. */
export function countColumns(groups) {
  const proposed = new Store(store.description, { inputs: { groups } });
  const read = (row, column) => readCell(proposed, grid.rowPath(row), column);
  const columns = grid.allColumns.filter((column) => COUNTS.includes(column.kind) && groups.some((_, row) => read(row, column)));
  return { titles: columns.map((column) => column.title), cells: (row) => columns.map((column) => read(row, column)) };
}

function previewOf({ groups, notes }) {
  const { titles, cells } = countColumns(groups);
  const rows = groups.map((group, row) => [[group.name, el("small", { class: "muted" }, group.comment.split("\n").at(-1))], ...cells(row)]);
  const old = grid.rows.map((group) => group.name || "без названия");
  const replaced = old.length ? [`Нынешние группы участка (${old.length}) будут заменены: ${old.slice(0, 8).join("; ")}${old.length > 8 ? "…" : "."}`] : [];
  return [el("div", { class: "rows" }, table(["Группа", ...titles], rows)), ...notices([...notes, ...replaced])];
}

/** A form whose preview follows it. `showFindings` places findings, and returns those that it could not. */
export function openProposal({ title, content, url, form, showFindings }) {
  const preview = el("div", { class: "proposal" });
  let [proposal, timer, lastAsked] = [null, null, 0];
  const submit = openDialog(title, [...content, preview], grid.rows.length ? "Заменить группы" : "Заполнить", () => (putGroups(proposal.groups), true));
  async function ask(asked) {
    const { ok, data } = await request("POST", url, form.value, { reads: true });
    if (asked !== lastAsked) return;
    const unplaced = showFindings(data.errors ?? []).map((finding) => finding.message);
    const faults = el("ul", { class: "faults" }, (ok || data.errors ? unplaced : [data.detail]).map((text) => el("li", {}, text)));
    proposal = data;
    preview.replaceChildren(...(ok ? previewOf(data) : [faults]));
    preview.classList.remove("stale");
    submit.disabled = !ok;
  }
  function askSoon() {
    submit.disabled = true;
    preview.classList.add("stale");
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE_MS, ++lastAsked);
  }
  form.listeners.push(askSoon);
  askSoon();
}
