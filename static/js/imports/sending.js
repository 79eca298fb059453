// How a table leaves the browser.
import { request } from "../api.js";

/** @typedef {{ file?: File, text?: string }} Source a file, or pasted cells */

/** @param {HTMLInputElement} input @param {(file: File) => void} take */
export function whenChosen(input, take) {
  async function takeChosen() {
    const chosen = input.files?.[0];
    if (!chosen) return;
    // A copy: the browser refuses to send a file that was saved again after it was chosen.
    const file = new File([await chosen.arrayBuffer()], chosen.name);
    input.value = "";
    take(file);
  }
  input.addEventListener("change", takeChosen);
  takeChosen(); // a file can be chosen before this script runs
}

/** @param {string} url @param {Source} source @param {object} [options] */
export function sendTable(url, { file, text }, options) {
  if (!file) return request("POST", url, { text, ...options });
  const form = new FormData();
  form.append("file", file);
  if (options) form.append("options", JSON.stringify(options));
  return request("POST", url, form);
}
