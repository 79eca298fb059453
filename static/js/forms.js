// A form made by `api_form`: drawn from its declaration, and sent to the API.
import { beforeAction, finish, markBehind, request, saveTyped } from "./api.js";
import { Conflicts } from "./conflicts.js";
import { button, el, embeddedJson } from "./dom.js";
import { drawFields, lockFields, refreshFields, showFindings } from "./fields.js";
import { keepingFocus } from "./focus.js";
import { merge, same } from "./merge.js";
import { advanceSeen, seen } from "./seen.js";
import { Store } from "./store.js";
import { watchUnsent } from "./submissions/unsent.js";
import { addAllSubstances } from "./substances/picker.js";
import { forget, guardLeaving, keep, keyOf, recall } from "./unsaved.js";

export function startForm(form) {
  const options = embeddedJson(form);
  const isEdit = options.method === "PUT";
  const opened = { base: options.value ?? {}, version: options.version };
  let { base, version } = opened; // what the typing started from
  const store = new Store(options.description, structuredClone(base));
  const conflicts = new Conflicts(store);
  const isUnsaved = () => !same(store.value, base);
  // Forms that create share an address, and differ in what they start with.
  const name = JSON.stringify([options.url, options.only, isEdit || base]);
  const isKept = !options.readonly && !options.description.fields.some((field) => /password/.test(field.name));

  const faults = el("ul", { class: "faults", role: "alert" });
  const submit = el("button", { class: "primary" }, options.submit);
  const returned = el("span", { class: "unsaved", hidden: true }, "Введённое здесь ещё не сохранено. ", button("Отбросить", discard, { class: "link" }));
  const shows = (path) => !options.only || options.only.includes(path[0]);
  if (options.only) store.description.fields.sort((a, b) => options.only.indexOf(a.name) - options.only.indexOf(b.name));
  if (isKept) takeBack(recall(name));
  let fields = drawFields(store, [], shows);
  form.append(fields, faults, options.readonly ? "" : el("p", { class: "actions" }, submit, returned));
  form.store = store;
  if (options.readonly) lockFields(form);

  store.listeners.push(() => (refreshFields(form), remember()));
  const redraw = () => keepingFocus(form, () => fields.replaceWith((fields = drawFields(store, [], shows))));
  store.onReplaced.push(redraw);
  addAllSubstances({ fields: store.description.fields.filter((field) => shows([field.name])) }).then((isAdded) => {
    // Only a substance that is already picked was drawn from the short list.
    if (!isAdded || !/"\d{4}":/.test(JSON.stringify(store.value))) return;
    redraw();
    if (options.readonly) lockFields(form);
  });
  guardLeaving(() => form.isConnected && version !== undefined && isUnsaved());
  if (isEdit) beforeAction.push(saveForAction);
  const hasUnsent = options.after ? watchUnsent(form, options.after) : () => false;
  if (options.topic) addEventListener("discarded", ({ detail }) => detail === keyOf(name) && discard());

  function remember() {
    if (isKept && isUnsaved()) {
      keep(name, { value: store.value, base, version, topic: options.topic, address: location.pathname + location.search });
    } else {
      forget(name);
      returned.hidden = true;
    }
    if (options.topic) dispatchEvent(new Event("kept"));
  }

  /** What clashes with a later save stays on its old version, so that saving it asks. */
  function takeBack(kept) {
    if (!kept) return;
    const { value, clashes } = merge(store.description, kept.base, kept.value, base);
    if (clashes.length && version !== undefined) [store.value, base, version] = [kept.value, kept.base, kept.version];
    else store.value = value;
    returned.hidden = !isUnsaved();
    if (isUnsaved()) form.closest("details")?.setAttribute("open", "");
  }

  function discard() {
    ({ base, version } = opened);
    store.replace(structuredClone(base));
  }

  /** An action works from what is saved, so it must not pass over an edit that is in sight. */
  async function saveForAction({ method, except }) {
    if (!isUnsaved() || except === form || method === "DELETE" || !form.checkVisibility()) return true;
    const isSaved = Boolean(await save());
    if (isSaved) markBehind();
    return isSaved;
  }

  /** Resolves to the answer, if it has been saved. */
  async function save() {
    const sent = structuredClone(store.value);
    const answer = await request(options.method ?? "POST", options.url, { ...(options.wrap ? { [options.wrap]: sent } : sent), ...options.also, ...(options.seen && seen()), version });
    const { data } = answer;
    faults.replaceChildren();
    const unplaced = showFindings(form, data.errors ?? []);
    if (answer.ok) {
      base = sent;
      if (options.seen) advanceSeen(data);
      if (version !== undefined) version = data.version ?? version;
      Object.assign(opened, { base, version });
      remember();
      return answer;
    }
    if (data.differences) {
      const advance = () => ([base, version] = [data.saved, data.version]);
      return conflicts.settle(base, data.saved, () => (advance(), form.requestSubmit())) && (advance(), save());
    }
    if (answer.declined) return;
    const lines = data.errors ? unplaced.map((f) => [f.place, f.message].filter(Boolean).join(": ")) : [data.detail];
    faults.replaceChildren(...lines.map((line) => el("li", {}, line)));
    form.querySelector("[data-level]")?.scrollIntoView({ block: "center" });
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (submit.disabled || hasUnsent()) return;
    submit.disabled = true;
    const answer = (!options.next || (await saveTyped({ except: form }))) && (await save());
    if (answer) await finish(answer, { done: isEdit && "Сохранено", ...options });
    submit.disabled = false;
  });
}
