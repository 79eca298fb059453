// How edits meet the server's version, with the page and the network replaced.
import assert from "node:assert/strict";
import test from "node:test";
import { standIn } from "./page.js";
import { Autosave } from "../../static/js/autosave.js";
import { Store } from "../../static/js/store.js";

/** Each reply is a function that gives a status and a body. */
function editing(...replies) {
  const [kept, sent, refused] = [new Map(), [], []];
  standIn({
    localStorage: { setItem: (key, text) => kept.set(key, JSON.parse(text)), removeItem: (key) => kept.delete(key) },
    async fetch(_, { body }) {
      sent.push(JSON.parse(body));
      const [status, data] = replies.shift()();
      return { ok: status === 200, status, json: async () => data };
    },
  });
  const store = new Store({ fields: [] }, { count: 1 });
  const body = (value, version) => ({ ...value, version });
  const saver = new Autosave(store, { url: "/", version: 1, body, status: { dataset: {} }, onSaved() {}, onRefused: (errors) => refused.push(...errors) });
  store.set(["count"], 2);
  return { store, saver, kept, sent, refused };
}

const flushed = (saver) => Promise.resolve().then(() => saver.flush());

test("what is typed during a request goes next, on the new version", async () => {
  const { store, saver, sent, kept } = editing(() => (store.set(["count"], 3), [200, { version: 2 }]), () => [200, { version: 3 }]);
  assert.deepEqual([await flushed(saver), await flushed(saver)], [false, true]);
  assert.deepEqual([sent, kept.size], [[{ count: 2, version: 1 }, { count: 3, version: 2 }], 0]);
});

test("a newer version with the same values is merged without asking", async () => {
  const { saver, sent } = editing(() => [409, { version: 5, saved: { count: 2 }, differences: [] }], () => [200, { version: 6 }]);
  assert.equal(await flushed(saver), true);
  assert.deepEqual(sent.map((each) => each.version), [1, 5]);
});

test("a refused edit stays in the browser", async () => {
  const { saver, kept, refused } = editing(() => [400, { errors: ["too many"] }]);
  assert.equal(await flushed(saver), false);
  assert.deepEqual([refused, [...kept.values()]], [["too many"], [{ value: { count: 2 }, base: '{"count":1}', version: 1 }]]);
});
