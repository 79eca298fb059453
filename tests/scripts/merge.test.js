import assert from "node:assert/strict";
import test from "node:test";
import { merge } from "../../static/js/merge.js";

const ROW = [
  { name: "tonnes", title: "Тонн", kind: "number", typed_in: "printed" },
  { name: "share", kind: "number", default: 100 },
  { name: "count", title: "Машин", kind: "monthly" },
  { name: "vehicle", title: "Класс", kind: "object", presets: [{ values: { size: 1, fuel: "petrol" } }], fields: [] },
  { name: "hours", title: "Время", kind: "object", one_of: [{ fields: ["actual"] }, { fields: ["days", "shifts"] }], fields: [] },
];
const FORM = { fields: [{ name: "rows", title: "Группы", kind: "list", fields: ROW }] };

/** The merged rows, and each clash as its place, the saved value and mine. Yielding must be possible for each. */
function merged(base, mine, saved) {
  const sides = [base, mine, saved].map((rows) => ({ rows }));
  const { value, clashes } = merge(FORM, ...sides);
  const yielded = merge(FORM, ...sides, new Set(clashes.map((each) => each.key))).value.rows;
  return { rows: value.rows, yielded, clashes: clashes.map((each) => [each.place.join(", "), each.saved, each.mine]) };
}

function agree(base, one, other, expected) {
  for (const { rows, clashes } of [merged(base, one, other), merged(base, other, one)]) assert.deepEqual([rows, clashes], [expected, []]);
}

const [A, B, C, D] = ["a", "b", "c", "d"].map((id) => ({ id, name: id.toUpperCase(), count: 1 }));
const year = (changes) => Object.assign(Array(12).fill(1), changes);

test("different cells of a row both survive, a cleared one too", () => agree([A], [{ ...A, count: 2 }], [{ id: "a", count: 1 }], [{ id: "a", count: 2 }]));

test("an edit follows its row past added and removed ones", () => agree([A, B], [A, { ...B, count: 2 }, D], [C, B], [C, { ...B, count: 2 }, D]));

test("rows that both sides added are all kept", () => assert.deepEqual(merged(undefined, [A], [B]).rows, [A, B]));

test("different months merge", () => agree([A], [{ ...A, count: year({ 0: 5 }) }], [{ ...A, count: year({ 2: 7 }) }], [{ ...A, count: year({ 0: 5, 2: 7 }) }]));

test("guesses that either side has confirmed stay confirmed", () => {
  const guessing = (...guessed) => [{ ...A, guessed }];
  agree(guessing("year", "fuel", "euro"), guessing("fuel", "euro"), guessing("year", "euro"), guessing("euro"));
});

test("rows with no id are known by their content", () => {
  const [x, y, z] = [1, 2, 3].map((code) => ({ code, title: `№ ${code}` }));
  agree([x, y], [x, { ...y, title: "новое" }], [y, z], [{ ...y, title: "новое" }, z]);
  agree([x], [x, y], [x, y, z], [x, y, z]);
});

test("only the same cell clashes, and either answer keeps the other edits", () => {
  const { rows, yielded, clashes } = merged([A, B], [{ ...A, count: 25 }, B, C], [{ ...A, count: 9 }, { ...B, count: 3 }]);
  assert.deepEqual(clashes, [["Группы, строка 1 «A», Машин", 9, 25]]);
  assert.deepEqual([rows, yielded].map((each) => each.map((row) => row.count)), [[25, 3, 1], [9, 3, 1]]);
});

test("a row that one side removed and the other edited is asked about", () => {
  const edited = { ...B, count: 2 };
  assert.deepEqual(merged([A, B], [A, edited], [A]), { rows: [A, edited], yielded: [A], clashes: [["Группы, строка 2 «B»", undefined, edited]] });
  assert.deepEqual(merged([A, B], [A], [A, edited]).yielded, [A, edited]);
});

test("two classes, or two ways to give a value, are never blended", () => {
  const row = (size, fuel, hours) => [{ ...A, vehicle: { size, fuel }, hours }];
  const [mine, saved] = [row(2, "petrol", { actual: 900 }), row(1, "diesel", { days: 5, shifts: 2 })];
  const { rows, yielded, clashes } = merged(row(1, "petrol", { days: 5 }), mine, saved);
  assert.deepEqual([rows, yielded, clashes.length], [mine, saved, 2]);
});

test("a number's typed text goes with it, and is not asked about", () => {
  const row = (tonnes, printed) => [{ ...A, tonnes, printed }];
  assert.deepEqual(merged(row(1, "1,0"), row(2, "2,0"), row(3, "3,00")), { rows: row(2, "2,0"), yielded: row(3, "3,00"), clashes: [["Группы, строка 1 «A», Тонн", 3, 2]] });
});

test("a default that the server dropped is no edit", () => {
  const { rows, clashes } = merged([{ ...A, share: 100 }], [{ ...A, share: 50 }], [A]);
  assert.deepEqual([rows, clashes], [[{ ...A, share: 50 }], []]);
});

test("a part that was shown empty takes what both sides filled", () => {
  const { value, clashes } = merge({}, { form: { officer: {} } }, { form: { officer: { name: "Иванов" } } }, { days: 20 });
  assert.deepEqual([value, clashes], [{ form: { officer: { name: "Иванов" } }, days: 20 }, []]);
});
