// The grid in which a reviewer types the figures that a report claims.
import { Autosave } from "./autosave.js";
import { embeddedJson } from "./dom.js";
import { drawFields, lockFields, showFindings } from "./fields.js";
import { keepingFocus } from "./focus.js";
import { Grid } from "./grid.js";
import { Store } from "./store.js";
import { addAllSubstances } from "./substances/picker.js";

const [root, results, tolerance] = ["claims", "results", "tolerance"].map((id) => document.getElementById(id));
const config = embeddedJson(root);
await addAllSubstances(config.description);
const store = new Store(config.description, config.value);
const grid = new Grid(store, ["claims"], { readonly: config.readonly, limit: config.limit, empty: "Добавьте строку." });

/** A row turned into the total has its g/s cell switched off, where nobody could clear it. */
function asShown(claim) {
  const { max_g_s, max_g_s_printed, ...rest } = claim;
  return claim.source === "total" ? rest : claim;
}

function draw() {
  tolerance.replaceChildren(drawFields(store, [], (path) => path[0] !== "claims"));
  if (config.readonly) lockFields(tolerance);
}

const autosave = new Autosave(store, {
  url: config.url,
  version: config.version,
  status: document.getElementById("save-status"),
  body: (value, version) => ({ ...value, claims: value.claims.map(asShown), version }),
  onEdited: () => results.classList.add("stale"),
  onRefused: (errors) => grid.showFindings(showFindings(tolerance, errors)),
  onSaved: () => (grid.showFindings(showFindings(tolerance, [])), htmx.trigger(results, "saved")),
});

results.addEventListener("htmx:afterSwap", () => results.classList.toggle("stale", autosave.isDirty));
root.append(grid.element);
store.onReplaced.push(() => keepingFocus(tolerance, draw));
draw();
if (!config.readonly) autosave.recover();
