// A street network from a spreadsheet: the server checks it, the user sees what would change, and then saves.
import { capitalised, el } from "../dom.js";
import { ImportFlow, part } from "../imports/flow.js";

const SHOWN = 200;
const ACTIONS = { add: ["новый", "good"], replace: ["заменится", "warning"], keep: ["без изменений", ""] };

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

function draw(plan) {
  part("total").textContent = `Добавится: ${plan.added}. Заменится: ${plan.replaced}. Без изменений: ${plan.unchanged}.`;
  part("warnings").replaceChildren(...plan.warnings.map((finding) => el("p", {}, findingText(finding))));
  part("sections").replaceChildren(...sectionsTable(plan.sections).filter(Boolean));
}

const flow = new ImportFlow({ done: "Улицы загружены", draw, isReady: (plan) => plan.added + plan.replaced > 0 });
part("save").addEventListener("click", () => flow.save({ digest: flow.preview.digest }));
