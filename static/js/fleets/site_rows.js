// What happens to a row of the site editor as it is typed in: suggested names, and its note for the report.
import { request } from "../api.js";
import { el } from "../dom.js";
import { grid, store } from "../editor.js";

const isCount = (value) => typeof value === "number" || Array.isArray(value);
const linesOf = (group) => String(group.comment || "").split("\n").filter(Boolean);
const isNote = (line, marks) => marks.some((mark) => line.startsWith(mark));

/** Counts that did not come from the fleet stay, as does the user's own comment. */
function fitted(group, { comment, ...values }, { marks, adjusted }) {
  const peak = "working_at_once" in values ? "working_at_once" : "peak"; // the tick goes with it
  const stays = (name) => (name === "fuel" ? group.fuel != null : !group.fleet_id && isCount(group[name === "simultaneous" ? peak : name]));
  const taken = Object.entries(values).filter(([name]) => !stays(name));
  const note = values.fleet_id && Object.keys(values).some((name) => name !== "fuel" && stays(name)) ? comment + adjusted : comment;
  return { ...Object.fromEntries(taken), comment: [...linesOf(group).filter((line) => !isNote(line, marks)), note].join("\n") };
}

export function suggestNames(tools) {
  grid.suggest = async (text) => {
    const { data } = await request("GET", `${tools.suggest}?${new URLSearchParams({ q: text })}`);
    return (data.results ?? []).map((item) => ({ ...item, values: fitted(grid.rows[grid.row] ?? {}, item.values, tools) }));
  };
}

/** Once a filled count is typed over, the report must not say that the assumptions gave it. */
export function followNotes({ marks, adjusted, rounded }) {
  const filled = new WeakMap(); // a group's note, and its counts as they were when the note appeared
  const check = (group) => {
    const note = linesOf(group).find((line) => isNote(line, marks));
    if (!note || note.endsWith(adjusted)) return;
    const isFilled = ([name, value]) => isCount(value) || (name === "simultaneous" && note.includes(rounded));
    if (filled.get(group)?.note !== note) filled.set(group, { note, counts: structuredClone(Object.entries(group).filter(isFilled)) });
    if (filled.get(group).counts.every(([name, value]) => String(group[name]) === String(value))) return;
    group.comment = linesOf(group).map((line) => (line === note ? note + adjusted : line)).join("\n");
    filled.delete(group);
  };
  grid.rows.forEach(check);
  store.listeners.unshift(() => grid.rows.forEach(check));
}

/** Groups that came unticked look like an oversight, and ticking them all would multiply the maximum. */
export function explainTicks({ apart }) {
  const text = "Часть групп намеренно без отметки «Одновременно»: по допущениям парка они не попадают в пик. Если отметить их, машин в пике станет больше, чем принято.";
  const hint = el("p", { class: "hint" }, text);
  const show = () => (hint.hidden = !grid.rows.some((group) => String(group.comment).includes(apart)));
  grid.list.before(hint);
  store.listeners.push(show);
  show();
}
