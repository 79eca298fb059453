// Saves a store as the user types. What the server has not taken is kept in the browser.
import { ask, askAboutConflict, beforeAction, request } from "./api.js";
import { el } from "./dom.js";

const PAUSE_MS = 350;
const RETRY_MS = 3000;

export class Autosave {
  /** body(value, version) is what is PUT to `url`; `status` is the element that says where saving stands. */
  constructor(store, { url, version, body, status, onEdited, onSaved, onRefused }) {
    Object.assign(this, { store, url, version, body, status, onSaved, onRefused });
    this.key = `unsaved:${document.body.dataset.user}:${url}`;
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
    return !this.abandoned && JSON.stringify(this.store.value) !== this.saved;
  }

  /** Resolves to whether everything is saved. */
  flush() {
    clearTimeout(this.timer);
    this.queue = (this.queue ?? Promise.resolve()).then(() => this.#save());
    return this.queue.then(() => !this.isDirty);
  }

  /** Offers what was typed in an earlier visit and never reached the server. */
  async recover(redraw) {
    const kept = JSON.parse(localStorage.getItem(this.key));
    if (!kept || JSON.stringify(kept.value) === this.saved) return localStorage.removeItem(this.key);
    const text = el("p", {}, "В прошлый раз часть введённого не дошла до сервера. Она осталась в этом браузере.");
    const restore = await ask("Есть несохранённые изменения", text, [["Восстановить", true], ["Отбросить", false]]);
    if (restore === false) localStorage.removeItem(this.key);
    if (!restore) return;
    [this.store.value, this.version] = [kept.value, kept.version];
    redraw();
    this.store.changed();
  }

  async #saveBeforeLeaving(event) {
    const link = event.target.closest("a[href]:not([href^='#'])");
    if (!link || !this.isDirty || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    await this.flush();
    location.assign(link.href);
  }

  async #save() {
    if (this.abandoned || !(this.isDirty || this.awaited)) return;
    this.awaited = false;
    const sent = JSON.stringify(this.store.value);
    const { ok, status, data } = await request("PUT", this.url, this.body(this.store.value, this.version));
    this.refused = !ok;
    if (ok) {
      [this.saved, this.version] = [sent, data.version];
      if (this.isDirty) return this.#keep(), this.#later(0);
      localStorage.removeItem(this.key);
      this.#say("Сохранено", "saved");
      return this.onSaved(data);
    }
    this.#say(status === 400 ? "Не сохранено: исправьте ошибку" : `Не сохранено. ${data.detail}`, "failed");
    if (data.errors) this.onRefused(data.errors);
    else if (data.differences) await this.#resolve(data);
    else if (status === 0 || status === 401 || status >= 500) this.#later(RETRY_MS);
  }

  async #resolve(conflict) {
    const choice = conflict.differences.length ? await askAboutConflict(conflict) : "mine";
    if (choice === "mine") return (this.version = conflict.version), this.#save();
    if (choice !== "saved") return;
    this.abandoned = true;
    localStorage.removeItem(this.key);
    location.reload();
  }

  #keep() {
    try {
      localStorage.setItem(this.key, JSON.stringify({ value: this.store.value, version: this.version }));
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
