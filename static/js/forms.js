// A form made by `api_form`: drawn from its declaration, and sent to the API.
import { askAboutConflict, finish, request } from "./api.js";
import { el, embeddedJson } from "./dom.js";
import { drawFields, lockFields, refreshFields, showFindings } from "./fields.js";
import { Store } from "./store.js";

export function startForm(form) {
  const options = embeddedJson(form);
  const store = new Store(options.description, options.value ?? {});
  const faults = el("ul", { class: "faults", role: "alert" });
  const submit = el("button", { class: "primary" }, options.submit);
  const shows = (path) => !options.only || options.only.includes(path[0]);
  if (options.only) store.description.fields.sort((a, b) => options.only.indexOf(a.name) - options.only.indexOf(b.name));
  form.append(drawFields(store, [], shows), faults, options.readonly ? "" : el("p", { class: "actions" }, submit));
  form.store = store;
  if (options.readonly) lockFields(form);

  let unsaved = false;
  store.listeners.push(() => ((unsaved = true), refreshFields(form)));
  addEventListener("beforeunload", (event) => unsaved && options.version !== undefined && event.preventDefault());

  async function save() {
    const value = options.wrap ? { [options.wrap]: store.value } : store.value;
    const answer = await request(options.method ?? "POST", options.url, { ...value, version: options.version });
    faults.replaceChildren();
    const unplaced = showFindings(form, answer.data.errors ?? []);
    if (answer.ok) {
      unsaved = false;
      return finish(answer, { done: options.method === "PUT" && "Сохранено", ...options });
    }
    if (answer.data.differences) return resolve(answer.data);
    const lines = answer.data.errors ? unplaced.map((f) => [f.place, f.message].filter(Boolean).join(": ")) : [answer.data.detail];
    faults.replaceChildren(...lines.map((line) => el("li", {}, line)));
    form.querySelector("[data-level]")?.scrollIntoView({ block: "center" });
  }

  async function resolve(conflict) {
    const choice = await askAboutConflict(conflict);
    if (choice === "saved") (unsaved = false), location.reload();
    if (choice === "mine") (options.version = conflict.version), await save();
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    submit.disabled = true;
    await save();
    submit.disabled = false;
  });
}
