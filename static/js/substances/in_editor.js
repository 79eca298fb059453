// The questions about substances, under a site's results.
import { autosave } from "../editor.js";
import { Questions } from "./questions.js";

const results = /** @type {HTMLElement} */ (document.getElementById("results"));
const questions = new Questions(document.getElementById("substance-questions"), () => autosave.refresh());
const ask = (takeSaved) => (results.querySelector("[data-undescribed]") ? questions.load({ takeSaved }) : questions.clear());

// Merely opening a site changes nothing: the organisation's answers are taken only after an edit.
results.addEventListener("htmx:afterSwap", () => ask(true));
ask(false);
