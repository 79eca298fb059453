// Read, preview, confirm: the page of every import. Its markup is templates/imports/flow.html.
import { finish } from "../api.js";
import { button, el, embeddedJson } from "../dom.js";
import { mappingFields } from "./mapping.js";
import { sendTable, whenChosen } from "./sending.js";

const PAUSE_MS = 400;

/**
 * What an import adds to the flow.
 * @typedef {object} Page
 * @property {string} done said after saving
 * @property {(preview: any) => void} draw
 * @property {(preview: any) => boolean} isReady whether the buttons marked `data-save` work
 * @property {() => object} [options] sent with every request
 * @property {() => void} [renumbered] another file or sheet was taken, and its rows have other numbers
 * @property {(preview: any) => boolean} [settle] changes the options by a preview; true reads it again
 * @property {() => boolean} [hasWork] whether leaving would lose answers
 * @property {(refusal: any) => (() => unknown) | false} [remedy] what follows a refusal to save, once read again
 */

/** @param {string} name @returns {any} */
export const part = (name) => document.getElementById(`import-${name}`);

export class ImportFlow {
  /** The addresses `preview`, `save` and `next`; `meanings` of columns, if they can be chosen; the page's own. */
  config = embeddedJson(document.getElementById("import"));
  /** @type {any} */
  preview = null;
  /** @type {import("./sending.js").Source} */
  #source = {};
  #mapping = {};
  #page;
  #turn = 0;
  #pause = 0;
  #isTyped = false;
  #isSaved = false;

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
    for (const input of [part("file"), part("folder")].filter(Boolean)) {
      whenChosen(input, (file, files) => {
        if (!this.#isTyped) part("text").value = "";
        this.#take({ file, files }, 0);
      });
    }
    part("text").addEventListener("input", ({ target, inputType }) => {
      const isPasted = inputType === "insertFromPaste";
      this.#isTyped = target.value !== "" && (this.#isTyped || !isPasted);
      this.#take({ text: target.value }, isPasted ? 0 : PAUSE_MS);
    });
    addEventListener("beforeunload", (event) => {
      if (!this.#isSaved && (this.#isTyped || page.hasWork?.())) event.preventDefault();
    });
    // The browser puts text back after a reload, and text can be pasted before this script runs.
    if (part("text").value) this.#take({ text: part("text").value }, 0);
  }

  /** Resolves to whether its preview is shown: a later reading overtakes an earlier one. */
  async read() {
    const turn = this.#wait();
    const { ok, status, data } = await this.#send(this.config.preview);
    if (turn !== this.#turn) return false;
    if (ok && this.#page.settle?.(data)) return this.read();
    this.#stopWaiting();
    part("preview").classList.toggle("stale", !ok);
    if (!ok) {
      const again = button("Прочитать ещё раз", () => this.read(), { class: "link" });
      this.#showFaults(data.detail.split("\n"));
      part("faults").prepend(el("li", { class: "lead" }, "Таблица не прочитана, ничего не сохранено. ", status === 400 ? "Исправьте её и загрузите снова:" : again));
      return false;
    }
    this.#draw(data);
    return true;
  }

  /** @param {object} options what only saving needs */
  async save(options) {
    const turn = this.#wait("Сохраняем…");
    const reply = await this.#send(this.config.save, options);
    if (reply.ok) {
      this.#isSaved = true;
      this.#isSaved = await finish(reply, { next: this.config.next, done: this.#page.done, undo: undefined });
      if (!this.#isSaved) await this.read();
      return;
    }
    if (turn !== this.#turn) return;
    const remedy = this.#page.remedy?.({ ...reply.data, status: reply.status });
    if (remedy || reply.status === 409) {
      if (!(await this.read())) return;
    } else {
      this.#stopWaiting();
      this.#allow(true);
    }
    if (remedy) return void (await remedy());
    this.#showFaults(reply.data.detail.split("\n"));
    part("faults").scrollIntoView({ block: "center" });
  }

  /** @param {import("./sending.js").Source} source @param {number} pause */
  #take(source, pause) {
    this.#source = source;
    this.#mapping = {};
    this.#page.renumbered?.();
    this.#wait();
    this.#showFaults([]);
    part("preview").hidden = true;
    const count = source.files?.length ?? 0;
    part("name").textContent = (count > 1 ? `Файлов: ${count}` : source.file?.name) ?? (source.text ? "Вставленные ячейки" : part("name").dataset.empty);
    if (source.file || source.text?.trim()) this.#pause = setTimeout(() => this.read(), pause);
    else this.#stopWaiting();
  }

  #send(url, more = {}) {
    const mapping = this.config.meanings && { mapping: this.#mapping };
    return sendTable(url, this.#source, { ...mapping, ...this.#page.options?.(), ...more }, { reads: url === this.config.preview });
  }

  #draw(preview) {
    this.preview = preview;
    this.#showFaults(preview.problems ?? []);
    part("preview").hidden = false;
    if (this.config.meanings) {
      part("mapping").lastChild.replaceChildren(...mappingFields(preview, this.config.meanings, this.#remap));
      part("mapping").open ||= preview.problems?.length > 0;
    }
    this.#page.draw(preview);
    this.#allow(this.#page.isReady(preview));
  }

  #remap = (mapping, isAnotherSheet) => {
    this.#mapping = mapping;
    if (isAnotherSheet) this.#page.renumbered?.();
    this.read();
  };

  /** What is shown no longer holds, and neither does a reply that is on its way. */
  #wait(words = "Читаем таблицу…") {
    clearTimeout(this.#pause);
    part("state").textContent = words;
    part("preview").classList.add("stale");
    document.body.setAttribute("aria-busy", "true");
    this.#allow(false);
    return ++this.#turn;
  }

  #stopWaiting() {
    part("state").textContent = "";
    part("preview").classList.remove("stale");
    document.body.removeAttribute("aria-busy");
  }

  #allow(isReady) {
    for (const control of part("preview").querySelectorAll("[data-save]")) control.disabled = !isReady;
  }

  #showFaults(lines) {
    part("faults").replaceChildren(...lines.map((line) => el("li", {}, line)));
  }
}
