import assert from "node:assert/strict";
import test from "node:test";
import { ListAnswers } from "../../static/js/fleets/list_answers.js";

const TEXTS = new Map([[2, "ГАЗ"], [3, "ГАЗ"], [4, "ЗИЛ"]]);
const rowsOf = (...texts) => texts.map((text, at) => ({ row: at + 2, text }));

function answered(...steps) {
  const given = new ListAnswers();
  for (const step of steps) given.add(step, TEXTS);
  return given;
}

test("later answers merge over earlier ones, and taking one back restores them", () => {
  const given = answered({ answers: { gaz: { fuel: "lpg", year: 2010 } } }, { answers: { gaz: { fuel: "cng" } } });
  assert.deepEqual(given.answers, { gaz: { fuel: "cng", year: 2010 } });
  given.remove(given.steps[1]);
  assert.deepEqual(given.answers, { gaz: { fuel: "lpg", year: 2010 } });
});

test("fixes merge by row, and an empty one is not sent", () => {
  const given = answered({ rows: [2, 3], fix: { count: 2 } }, { rows: [3], fix: { skip: true } }, { rows: [4], fix: {} });
  assert.deepEqual(given.fixes, { 2: { count: 2 }, 3: { count: 2, skip: true } });
});

test("in another file a fix follows its text, to no more rows than it had", () => {
  const given = answered({ rows: [2, 3], fix: { count: 2 }, answers: { gaz: { fuel: "lpg" } } });
  given.renumber();
  assert.deepEqual([given.fixes, given.answers], [{}, { gaz: { fuel: "lpg" } }]);
  assert.equal(given.place(rowsOf("УАЗ", "ГАЗ", "ЗИЛ", "ГАЗ", "ГАЗ")), true);
  assert.deepEqual(given.fixes, { 3: { count: 2 }, 5: { count: 2 } });
});

test("rows are placed once, so the list is not read for ever", () => {
  const given = answered({ rows: [4], fix: { skip: true } });
  given.renumber();
  assert.deepEqual([given.place(rowsOf("ЗИЛ")), given.place(rowsOf("ЗИЛ"))], [true, false]);
});

test("a fix outlives a wrong file", () => {
  const given = answered({ rows: [4], fix: { skip: true } });
  given.renumber();
  assert.deepEqual([given.place(rowsOf("УАЗ")), given.fixes], [false, {}]);
  given.renumber();
  given.place(rowsOf("ЗИЛ"));
  assert.deepEqual(given.fixes, { 2: { skip: true } });
});
