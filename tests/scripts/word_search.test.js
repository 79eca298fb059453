import assert from "node:assert/strict";
import test from "node:test";
import { search } from "../../static/js/sources/word_search.js";

const ITEMS = [
  ["Котёл", "котельная", "уголь"],
  ["Дизельная установка", "ДЭС"],
  ["Пересыпка", "щебень", "песок", "уголь"],
  ["Склад или штабель", "щебень", "куча", "мел"],
  ["Резервуары", "ёмкость", "склад ГСМ"],
  ["Прочее", "асфальт", "мелкий ремонт", "станок"],
].map((phrases) => ({ phrases }));
const found = (text) => search(ITEMS, text).map(({ item }) => item.phrases[0]);

test("a word is found in any case and form, and half typed", () => {
  for (const text of ["котёл", "КОТЕЛ", "котлы", "котлов", "котельной", "кот"]) assert.deepEqual(found(text), ["Котёл"], text);
  for (const text of ["песка", "песком", "пересыпки"]) assert.deepEqual(found(text), ["Пересыпка"], text);
  for (const text of ["емкости", "ёмкостей", "резервуар"]) assert.deepEqual(found(text), ["Резервуары"], text);
  for (const text of ["асфальтирование", "станки"]) assert.deepEqual(found(text), ["Прочее"], text);
  assert.deepEqual(found("дэс"), ["Дизельная установка"]);
  assert.deepEqual(found("угля"), ["Котёл", "Пересыпка"]);
});

test("the items with the most words stand, and a whole word comes before a begun one", () => {
  assert.deepEqual(found("щебня"), ["Пересыпка", "Склад или штабель"]);
  assert.deepEqual(found("большой склад для щебня"), ["Склад или штабель"]);
  assert.deepEqual(search(ITEMS.toReversed(), "мел").map(({ by }) => by), [["мел"], ["мелкий ремонт"]]);
});

test("no words give everything, and unknown ones nothing", () => {
  assert.equal(found(" ").length, ITEMS.length);
  assert.deepEqual(found("самолёт"), []);
});
