// The questions about substances, on the tab of form 2-ТП.
import { finish, saveTyped } from "../api.js";
import { Questions } from "./questions.js";

const reload = async () => (await saveTyped()) && finish({ status: 204, data: {} }, { next: null, done: "Строка вещества сохранена", undo: null });

new Questions(document.getElementById("substance-questions"), reload).load();
