// button[data-copy-table] copies the table and the notes of its [data-copied], for Word and for Excel.
import { toast } from "../api.js";
import { el } from "../dom.js";

const NUMBER = /^\d+(,\d+)?$/;
const POWER = /^(\d)(?:,(\d+))?·10⁻([⁰¹²³⁴-⁹]+)$/;
const escaped = (text) => el("span", {}, text).innerHTML;

/** Excel would take 1,5·10⁻⁷ for text, and leave it out of sums. */
function inFull(number) {
  return number.replace(POWER, (_, whole, fraction, power) => {
    const places = Number([...power].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(digit)).join(""));
    return `0,${"0".repeat(places - 1)}${whole}${fraction ?? ""}`;
  });
}

function read(cell) {
  const text = cell.textContent.trim().replace(/\s+/g, " ");
  const digits = inFull(text.replaceAll(" ", ""));
  const isNumber = cell.matches(".num") && NUMBER.test(digits);
  return { tag: cell.localName, text: isNumber ? digits : text, isNumber, isRight: cell.matches("td.num") };
}

/** The text format keeps the zero of the code 0301, and keeps a name from being taken for a formula. */
function cellHtml({ tag, text, isNumber, isRight }) {
  const format = isNumber ? "" : ` style='mso-number-format:"\\@"'`;
  return `<${tag}${isRight ? ' align="right"' : ""}${format}>${escaped(text)}</${tag}>`;
}

function copy(part) {
  const rows = [...part.querySelector("table").rows].map((row) => [...row.cells].map(read));
  const notes = [...part.querySelectorAll("[data-note]")].map((note) => note.textContent);
  const body = rows.map((cells) => `<tr>${cells.map(cellHtml).join("")}</tr>`).join("");
  const table = `<table border="1" cellspacing="0" cellpadding="4">${body}</table>`;
  const lines = rows.map((cells) => cells.map(({ text }) => text.replace(/^[=+@"-]/, "'$&")).join("\t"));
  const fill = (event) => {
    event.preventDefault();
    event.clipboardData.setData("text/html", `<meta charset="utf-8">${table}${notes.map((note) => `<p>${escaped(note)}</p>`).join("")}`);
    event.clipboardData.setData("text/plain", [...lines, ...notes].join("\r\n"));
  };
  // The clipboard API is missing on a plain HTTP address.
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  toast(isCopied ? "Таблица скопирована: вставьте её через Ctrl+V" : "Браузер не дал скопировать. Выделите таблицу и нажмите Ctrl+C.");
}

document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.matches("[data-copy-table]")) copy(target.closest("[data-copied]"));
});
