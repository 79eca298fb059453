for (const select of document.querySelectorAll("select")) {
  if (!["substance", "period"].includes(select.id)) continue;
  select.addEventListener("change", () => select.form?.submit());
  // A choice can be made before this script runs.
  const drawn = Math.max(0, [...select.options].findIndex((option) => option.defaultSelected));
  if (select.selectedIndex !== drawn) select.form?.submit();
}
