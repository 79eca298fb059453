for (const select of document.querySelectorAll("select")) {
  if (["substance", "period"].includes(select.id)) select.addEventListener("change", () => select.form?.submit());
}
