// A street network from a spreadsheet: the server checks it, the user sees what would change, and then saves.
import { request, send } from "../api.js";
import { button, capitalised, el } from "../dom.js";

const SHOWN = 200;
const ACTIONS = { add: ["новый", "good"], replace: ["заменится", "warning"], keep: ["без изменений", ""] };
const part = (id) => document.getElementById(id);
const urls = part("network").dataset;
let latest = 0;

function show(...content) {
  part("network-preview").replaceChildren(...content.filter(Boolean));
  part("network-preview").hidden = !content.length;
}

function bodyOf(source, digest) {
  if (typeof source === "string") return { text: source, digest };
  const body = new FormData();
  body.append("file", source);
  if (digest) body.append("digest", digest);
  return body;
}

const list = (lines, attributes) => el("ul", attributes, lines.map((line) => el("li", {}, line)));
const findingText = ({ place, message }) => capitalised([place, message].filter(Boolean).join(": "));

function sectionRow(section) {
  const [word, tone] = ACTIONS[section.action];
  const changes = section.changes.map(({ place, before, after }) => el("small", {}, `${place}: ${before} → ${after}`));
  return el("tr", {},
    el("td", { class: "tight muted" }, section.row),
    el("td", {}, `${section.code} ${section.name}`),
    el("td", { class: "num" }, section.flows),
    el("td", {}, el("span", { class: `badge ${tone}` }, word), changes));
}

/** What is replaced comes first, since only that can lose anything. */
function sectionsTable(sections) {
  const ordered = ["replace", "add", "keep"].flatMap((action) => sections.filter((section) => section.action === action));
  const head = el("tr", {}, el("th", {}, "Строка"), el("th", {}, "Участок"), el("th", { class: "num" }, "Потоков"), el("th", {}, "Что будет"));
  const more = ordered.length > SHOWN && el("p", { class: "pages" }, `Показаны первые ${SHOWN} из ${ordered.length}`);
  return [el("table", {}, el("thead", {}, head), el("tbody", {}, ordered.slice(0, SHOWN).map(sectionRow))), more];
}

function showPlan(source, plan) {
  const save = button("Сохранить", async () => {
    save.disabled = true;
    await send({ url: urls.import, body: bodyOf(source, plan.digest), next: urls.next, done: "Улицы загружены" });
    save.disabled = false;
  }, { class: "primary" });
  const title = el("h2", {}, `Добавится: ${plan.added}. Заменится: ${plan.replaced}. Без изменений: ${plan.unchanged}.`);
  show(
    el("div", { class: "bar" }, title, plan.added + plan.replaced > 0 && save),
    plan.warnings.length && list(plan.warnings.map(findingText), { class: "notice warning" }),
    ...sectionsTable(plan.sections),
  );
}

async function check(source) {
  const own = ++latest;
  show(el("p", { class: "muted" }, "Проверяем таблицу…"));
  const { ok, data } = await request("POST", urls.preview, bodyOf(source));
  if (own !== latest) return;
  if (ok) showPlan(source, data);
  else show(el("h2", {}, "Ничего не сохранено. Исправьте таблицу и загрузите её снова"), list(data.detail.split("\n"), { class: "faults" }));
}

part("network-file").addEventListener("change", async ({ target }) => {
  if (!target.files.length) return;
  // A copy: the browser refuses to send a file that was saved again after it was chosen.
  const file = new File([await target.files[0].arrayBuffer()], target.files[0].name);
  target.value = "";
  check(file);
});
part("network-check").addEventListener("click", () => check(part("network-text").value));
part("network-text").addEventListener("input", ({ target, inputType }) => {
  if (inputType === "insertFromPaste") return check(target.value);
  latest++;
  show();
});
