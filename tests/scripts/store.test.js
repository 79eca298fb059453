import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { Store } from "../../static/js/store.js";

const WHEN = JSON.parse(readFileSync(new URL("../cases/when.json", import.meta.url), "utf8"));

// tests/methods/test_when.py runs the same cases.
for (const { name, when, value, at, asked } of WHEN.cases) {
  test(`when: ${name}`, () => {
    const store = new Store({ fields: structuredClone(WHEN.fields) }, value);
    store.fieldAt(at).fields.push({ name: "probe", when });
    assert.equal(store.asked([...at, "probe"]), asked);
  });
}

test("a field is not asked for inside an object that is not", () => {
  const store = new Store({ fields: [{ name: "on" }, { name: "box", when: { on: [true] }, fields: [{ name: "size" }] }] }, {});
  assert.equal(store.asked(["box", "size"]), false);
  store.set(["on"], true);
  assert.equal(store.asked(["box", "size"]), true);
});

test("setting makes the objects on the way, and undefined leaves a field out but keeps a list's length", () => {
  const store = new Store({ fields: [] }, { note: "x", months: [1, 2] });
  store.set(["vehicle", "fuel"], "diesel");
  store.set(["note"], undefined);
  store.set(["months", 0], undefined);
  assert.deepEqual(store.value, { months: [null, 2], vehicle: { fuel: "diesel" } });
});

test("a default stands for a field left out, but not for zero or null", () => {
  const effective = (value) => new Store({ fields: [{ name: "days", default: 5 }] }, value).effective(["days"]);
  assert.deepEqual([{}, { days: 0 }, { days: null }].map(effective), [5, 0, null]);
});

test("filling an alternative clears the others, and emptying one does not", () => {
  const store = new Store({ fields: [], one_of: [{ fields: ["km"] }, { fields: ["near", "far"] }] }, { name: "A", near: 1, far: 2 });
  store.set(["km"], undefined);
  store.set(["far"], 3);
  assert.deepEqual(store.value, { name: "A", near: 1, far: 3 });
  store.set(["km"], 4);
  assert.deepEqual(store.value, { name: "A", km: 4 });
});

test("an option's facts fill the fields of their names", () => {
  const fields = [{ name: "paint" }, { name: "share", kind: "number" }, { name: "code", kind: "text" }, { name: "size", options: [{ value: 2 }] }];
  const store = new Store({ fields }, {});
  store.choose(["paint"], { value: "enamel", facts: { share: "45.5", code: "0616", size: "2", maker: "x" } });
  assert.deepEqual(store.value, { paint: "enamel", share: 45.5, code: "0616", size: 2 });
});

test("a plural fact rules an option out once its field is filled", () => {
  const offers = (value) => new Store({ fields: [] }, value).offers(["model"], { facts: { gradations: "2,3" } });
  assert.deepEqual([{}, { gradation: 3 }, { gradation: 1 }].map(offers), [true, true, false]);
});

test("listeners hear of a run of changes once", async () => {
  const [store, heard] = [new Store({ fields: [] }, {}), []];
  store.listeners.push(() => heard.push({ ...store.value }));
  store.set(["a"], 1);
  store.set(["b"], 2);
  await Promise.resolve();
  store.set(["a"], 3);
  await Promise.resolve();
  assert.deepEqual(heard, [{ a: 1, b: 2 }, { a: 3, b: 2 }]);
});

test("a unit follows another field, and is the declared one until that is chosen", () => {
  const use = { name: "use", unit: "т или м³", unit_by: { "fuel.kind": { gas: "м³", coal: "т" } } };
  const store = new Store({ fields: [{ name: "fuel", required: true, fields: [{ name: "kind" }] }, use] }, {});
  assert.equal(store.unitAt(["use"]), "т или м³");
  store.set(["fuel", "kind"], "gas");
  assert.equal(store.unitAt(["use"]), "м³");
});

test("an option's empty fact empties the field that an earlier option filled", () => {
  const store = new Store({ fields: [{ name: "fuel" }, { name: "ash", kind: "number" }] }, {});
  store.choose(["fuel"], { value: "coal", facts: { ash: "13.2" } });
  assert.deepEqual(store.value, { fuel: "coal", ash: 13.2 });
  store.choose(["fuel"], { value: "gas", facts: { ash: "" } });
  assert.deepEqual(store.value, { fuel: "gas" });
});
