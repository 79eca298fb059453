// The substances that the directory only names. They are fetched once a page and shared by its fields.
import { request, toast } from "../api.js";

let fetched;

async function fetchOptions() {
  const { ok, data } = await request("GET", "/substances/names/");
  if (ok && Array.isArray(data)) return data.map(([value, title, also]) => ({ value, title, facts: { also } }));
  toast("Загружена только часть списка веществ. Чтобы выбрать другое, обновите страницу.");
  return [];
}

const incomplete = (description) => (description.fields ?? []).flatMap((field) => (field.more_substances ? [field] : incomplete(field)));

/** Adds them to each field that picks a substance. Resolves to whether there was such a field. */
export async function addAllSubstances(description) {
  const fields = incomplete(description);
  if (!fields.length) return false;
  fetched ??= fetchOptions();
  const options = await fetched;
  for (const field of fields) {
    const described = new Set(field.options.map((option) => option.value));
    field.options.push(...options.filter((option) => !described.has(option.value)));
  }
  return true;
}
