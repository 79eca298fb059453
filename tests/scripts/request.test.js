import assert from "node:assert/strict";
import test from "node:test";
import { standIn } from "./page.js";
import { finish, request } from "../../static/js/api.js";

test("a POST keeps its key while it is on its way, after a lost reply, and until the page has gone", async () => {
  const keys = [];
  let isOffline = false;
  standIn({
    location: { reload() {} },
    async fetch(_, { headers }) {
      keys.push(headers["Idempotency-Key"]);
      if (isOffline) throw new TypeError("offline");
      return { ok: true, status: 201, json: async () => ({}) };
    },
  });
  const post = (text = "Замечание") => request("POST", "/", { text });
  await Promise.all([post(), post(), post("Другое")]);
  isOffline = true;
  await post();
  isOffline = false;
  await finish(await post(), { next: undefined, done: undefined, undo: undefined });
  await post();
  assert.deepEqual(keys.map((key) => keys.indexOf(key)), [0, 0, 2, 3, 3, 3]);
});
