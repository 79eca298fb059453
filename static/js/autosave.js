// Saves a store as the user types. What the server has not taken is kept in the browser.
import { ask, beforeAction, request, showRefusal } from "./api.js";
import { Conflicts, closeQuestion, showQuestion } from "./conflicts.js";
import { button, el, newId } from "./dom.js";
import { same } from "./merge.js";

const PAUSE_MS = 350;
const RETRY_MS = 3000;

export class Autosave {
  /**
   * body(value, version) is what is PUT to `url`; `status` is the element that says where saving stands.
   * `restore` is the address that brings the record back from the bin. A store of several records has `versions` for a version.
   */
  constructor(store, { url, version, body, status, restore = null, onEdited, onSaved, onRefused }) {
    Object.assign(this, { store, url, version, body, status, restore, onSaved, onRefused });
    this.conflicts = new Conflicts(store);
    this.prefix = `unsaved:${document.body.dataset.user}:${url}`;
    this.key = `${this.prefix}#${newId()}`; // each tab keeps its own
    this.saved = JSON.stringify(store.value);
    store.listeners.push(() => {
      if (!this.isDirty && !this.refused) return;
      this.awaited = true; // even if the next keystroke undoes the edit, the page waits for an answer
      this.#keep();
      this.#say("Сохраняется…", "busy");
      onEdited?.();
      this.#later(PAUSE_MS);
    });
    beforeAction.push(() => this.flush());
    addEventListener("beforeunload", (event) => this.isDirty && event.preventDefault());
    document.addEventListener("click", (event) => this.#saveBeforeLeaving(event));
  }

  get isDirty() {
    return JSON.stringify(this.store.value) !== this.saved;
  }

  /** Resolves to whether everything is saved. */
  flush() {
    clearTimeout(this.timer);
    this.queue = (this.queue ?? Promise.resolve()).then(() => this.#save());
    return this.queue.then(() => !this.isDirty);
  }

  /** Saves even with no edit, for an answer that reflects what has changed around the record. */
  refresh() {
    this.awaited = true;
    return this.flush();
  }

  /** Offers what was typed in an earlier visit and never reached the server. */
  async recover() {
    for (const key of Object.keys(localStorage).filter((each) => each.split("#")[0] === this.prefix && each !== this.key)) {
      const kept = JSON.parse(localStorage.getItem(key));
      const text = el("p", {}, "В прошлый раз часть введённого не дошла до сервера. Она осталась в этом браузере.");
      const isNew = kept && !same(kept.value, this.store.value);
      const wanted = isNew ? await ask("Есть несохранённые изменения", text, [["Восстановить", true], ["Отбросить", false]]) : false;
      if (wanted === undefined) return;
      localStorage.removeItem(key);
      if (!wanted) continue;
      // Release 1.0.0 kept no base. On a later version, whatever differs is then asked about.
      if (kept.version !== this.version) [this.saved, this.version] = [kept.base ?? "{}", kept.version];
      this.store.replace(kept.value);
      if (!(await this.flush())) return;
    }
  }

  async #saveBeforeLeaving(event) {
    const link = event.target.closest("a[href]:not([href^='#'])");
    if (!link || event.defaultPrevented || !this.isDirty || link.target || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    await this.flush();
    location.assign(link.href);
  }

  async #save() {
    if (!(this.isDirty || this.awaited)) return;
    this.awaited = false;
    const sent = JSON.stringify(this.store.value);
    const { ok, status, data } = await request("PUT", this.url, this.body(this.store.value, this.version));
    [this.refused, this.isGone] = [!ok, status === 404];
    if (ok) {
      closeQuestion();
      [this.saved, this.version] = [sent, data.version ?? data.versions];
      if (this.isDirty) return this.#keep(), this.#later(0);
      localStorage.removeItem(this.key);
      this.#say("Сохранено", "saved");
      return this.onSaved(data);
    }
    if (data.differences) return this.#merge(data);
    if (this.isGone) return this.#offerToRestore();
    closeQuestion();
    this.#say(status === 400 ? "Не сохранено: исправьте ошибку" : `Не сохранено. ${data.detail}`, "failed");
    if (data.errors) this.onRefused(data.errors);
    else if (status === 0 || status === 401 || status >= 500) this.#later(RETRY_MS);
  }

  #merge({ saved, versions, version = versions }) {
    const advance = () => Object.assign(this, { saved: JSON.stringify(saved), version, awaited: true });
    if (this.conflicts.settle(JSON.parse(this.saved), saved, () => (advance(), this.flush()))) return advance(), this.#save();
    this.#say("Не сохранено: выберите значение", "failed");
  }

  #offerToRestore() {
    this.#say("Не сохранено: запись удалена", "failed");
    const save = async () => {
      if (this.restore) await request("POST", this.restore);
      this.awaited = true;
      await this.flush();
      if (this.isGone) showRefusal({ detail: "Сначала верните из корзины инвентаризацию, объект или предприятие, к которым относится запись." });
    };
    showQuestion(
      "Эту запись удалили в другом окне",
      el("p", {}, "Она в корзине. Введённое вами осталось в этом браузере и сохранится, когда запись вернётся."),
      el("p", { class: "actions" }, button(this.restore ? "Вернуть и сохранить" : "Сохранить снова", save, { class: "primary" }),
        el("a", { href: "/bin/", target: "_blank" }, "Открыть корзину")),
    );
  }

  #keep() {
    try {
      localStorage.setItem(this.key, JSON.stringify({ value: this.store.value, base: this.saved, version: this.version }));
    } catch {
      // The browser's storage is full or switched off; the warning on leaving the page still stands.
    }
  }

  #later(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), milliseconds);
  }

  #say(text, state) {
    this.status.textContent = text;
    this.status.dataset.state = state;
  }
}
