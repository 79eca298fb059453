// Keeps unsaved ticks and page numbers in this tab, so that saving one table or making a proposal loses no other's.
const KEY = `ticks:${document.body.dataset.user}:${location.pathname}`;

/** A tick is of a value: it does not come back to a cell that has changed. @param {HTMLInputElement} input */
const nameOf = (input) => (input.type === "checkbox" ? `${input.value}=${input.dataset.value}` : `${input.form?.id}`);

/** @param {Element} root */
function keepTicks(root) {
  const inputs = [...root.querySelectorAll("input")].filter((input) => ["cells", "page"].includes(input.name));
  function store() {
    const filled = inputs.filter((input) => (input.type === "checkbox" ? input.checked : input.value));
    sessionStorage.setItem(KEY, JSON.stringify(Object.fromEntries(filled.map((input) => [nameOf(input), input.value]))));
  }
  const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
  for (const input of inputs) {
    if (input.type === "checkbox") input.checked = nameOf(input) in kept;
    else input.value = kept[nameOf(input)] ?? "";
  }
  store();
  // On the document and after checking.js, which ticks a whole row.
  for (const type of ["change", "input"]) document.addEventListener(type, store);
}

const paper = document.getElementById("paper");
if (paper) keepTicks(paper);
document.querySelector("[data-print-sheet]")?.addEventListener("click", () => print());
document.querySelector("form[data-choice]")?.addEventListener("change", ({ currentTarget }) => {
  if (currentTarget instanceof HTMLFormElement) currentTarget.submit();
});
