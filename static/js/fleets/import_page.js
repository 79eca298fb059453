// Reads a client's list of vehicles. The list is sent again with every change, and saved only at the end.
import { ask, askAboutConflict, finish, request } from "../api.js";
import { el, embeddedJson } from "../dom.js";
import { askMending, mappingFields, rowsTable, skippedTable } from "./preview_tables.js";

const PAUSE_MS = 400;
const LISTED_WARNINGS = 20;
const part = (name) => document.getElementById(`import-${name}`);
const config = embeddedJson(document.getElementById("import"));
const confirmations = part("preview").querySelectorAll("[data-mode]");
let list = null; // { file or text, mapping, fixes, views }
let lastAsked = 0;

function send(url, more = {}) {
  const options = { mapping: list.mapping, fixes: list.fixes, ...more };
  if (!list.file) return request("POST", url, { text: list.text, ...options });
  const form = new FormData();
  form.append("file", list.file);
  form.append("options", JSON.stringify(options));
  return request("POST", url, form);
}

const showFaults = (lines) => part("faults").replaceChildren(...lines.map((line) => el("li", {}, line)));
const allow = (isReady) => confirmations.forEach((control) => (control.disabled = !isReady));

function start(source) {
  list = { ...source, mapping: {}, fixes: {}, views: [{}, {}] };
  part("name").textContent = source.file?.name ?? "Вставленные ячейки";
  part("preview").hidden = true;
  read();
}

async function read() {
  const asked = ++lastAsked;
  part("preview").classList.add("stale");
  document.body.setAttribute("aria-busy", "true");
  allow(false);
  const { ok, data } = await send(config.preview);
  if (asked !== lastAsked) return;
  document.body.removeAttribute("aria-busy");
  part("preview").classList.remove("stale");
  showFaults(ok ? data.problems : data.detail.split("\n"));
  if (ok) draw(data);
}

function fix(row, changes) {
  list.fixes[row.row] = { ...list.fixes[row.row], ...changes };
  read();
}

function remap(mapping, renumbered) {
  list.mapping = mapping;
  if (renumbered) list.fixes = {};
  read();
}

async function mend(row) {
  const changes = await askMending(row, config.description);
  if (changes) fix(row, changes);
}

function draw(preview) {
  const { rows, skipped, warnings } = preview;
  const unclassed = rows.filter((row) => !row.class).length;
  const vehicles = rows.reduce((sum, row) => sum + row.unit.count, 0);
  const more = warnings.length > LISTED_WARNINGS ? [`и ещё ${warnings.length - LISTED_WARNINGS}`] : [];
  const state = el("span", { class: `badge ${unclassed ? "error" : "good"}` }, unclassed ? `исправьте или пропустите: ${unclassed}` : "у всех есть класс");
  part("total").replaceChildren(`Строк: ${rows.length}, машин: ${vehicles} `, rows.length ? state : "");
  part("mapping").lastChild.replaceChildren(...mappingFields(preview, config.meanings, remap));
  part("mapping").open ||= preview.problems.length > 0;
  part("warnings").replaceChildren(...[...warnings.slice(0, LISTED_WARNINGS), ...more].map((text) => el("p", {}, text)));
  part("rows").replaceChildren(rowsTable(rows, config.description, list.views[0], { mend, skip: (row) => fix(row, { skip: true }) }));
  part("skipped").firstChild.textContent = `Пропущено строк: ${skipped.length}`;
  part("skipped").lastChild.replaceChildren(skippedTable(skipped, list.views[1], (row) => fix(row, { skip: false })));
  part("preview").hidden = false;
  allow(preview.ready);
}

async function save(mode) {
  allow(false);
  const answer = await send(config.save, { mode, version: config.version });
  if (answer.ok) return (list = null), finish(answer, { next: config.next, done: "Парк сохранён" });
  allow(true);
  if (!answer.data.differences) return showFaults(answer.data.detail.split("\n"));
  if ((await askAboutConflict(answer.data)) === "mine") (config.version = answer.data.version), await save(mode);
}

async function confirm({ target }) {
  const warning = el("p", {}, "Строки парка, которых нет в этом списке, будут удалены. Инвентаризации сами не изменятся.");
  if (target.dataset.mode === "add" || (await ask("Заменить парк?", warning, [["Заменить", true], ["Отмена"]]))) save(target.dataset.mode);
}

part("file").addEventListener("change", async ({ target }) => {
  const [chosen] = target.files;
  if (!chosen) return;
  // A copy: the browser refuses to send a file that was saved again after it was chosen.
  start({ file: new File([await chosen.arrayBuffer()], chosen.name) });
  target.value = part("text").value = "";
});
part("text").addEventListener("input", ({ target }) => {
  clearTimeout(target.timer);
  allow(false);
  target.timer = setTimeout(() => start({ text: target.value }), PAUSE_MS);
});
for (const control of confirmations) control.addEventListener("click", confirm);
addEventListener("beforeunload", (event) => Object.keys(list?.fixes ?? {}).length && event.preventDefault());
