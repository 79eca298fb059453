// The check itself, on a small project with the real settings.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import test from "node:test";

const MISTYPED = "export const size = (2).length;\n";
const UNUSED = "export function one() {\n  const spare = 2;\n  return 1;\n}\n";

function check(script, exempt = "static/js/old.js") {
  const cwd = mkdtempSync(join(tmpdir(), "scripts-"));
  const files = { "static/js/old.js": MISTYPED + UNUSED, "static/js/later/new.js": script, "tests/scripts/exempt.txt": exempt };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  for (const name of ["package.json", "biome.json", "tsconfig.json"]) copyFileSync(name, join(cwd, name));
  execFileSync("git", ["init", "-q"], { cwd });
  const { status, stdout } = spawnSync(process.execPath, [resolve("tests/scripts/check.js")], { cwd, encoding: "utf8" });
  rmSync(cwd, { recursive: true });
  return `${status}: ${stdout}`;
}

test("the faults of an exempt script pass", () => assert.match(check('export { one } from "../old.js";\n'), /^0: /));
test("a wrong type fails", () => assert.match(check(MISTYPED), /^1: .*new\.js.*TS2339/));
test("a name that an exempt script lacks fails", () => assert.match(check('export { two } from "../old.js";\n'), /^1: .*TS2305/));
test("a linter's warning fails", () => assert.match(check(UNUSED), /^1: .*noUnusedVariables/s));
test("an exempt script that is gone fails", () => assert.match(check("", "static/js/old.js\nstatic/js/gone.js"), /^1: .*gone\.js/));
