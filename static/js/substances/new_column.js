// Picks the substance of a new column in a draft's table.
import { searchable } from "../controls.js";
import { el, embeddedJson } from "../dom.js";
import { addAllSubstances } from "./picker.js";

const box = /** @type {HTMLElement} */ (document.getElementById("new-column"));
const field = { options: embeddedJson(box), more_substances: true };
await addAllSubstances({ fields: [field] });

const key = el("input", { type: "hidden", name: "column" });
const shown = () => field.options.find((option) => option.value === key.value)?.title ?? "";
const input = searchable(field.options, shown, (option) => key.setAttribute("value", option?.value ?? ""));
input.placeholder = "Вещество: код или название";
input.setAttribute("aria-label", "Вещество для нового столбца");
box.append(input, key);
