import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { it } from "node:test";
import { ERROR_CODES } from "../dist/sdk/errors.js";

const JAVA = "../../quorate-core/src/main/java/dev/quorate/core/ErrorCode.java";

it("lists exactly the codes of the Java ErrorCode", async () => {
  const source = await readFile(new URL(JAVA, import.meta.url), "utf8");
  const codes = source.match(/^ +[A-Z0-9_]+(?=\(\d{3}\)[,;])/gm);

  assert.deepEqual(ERROR_CODES.toSorted(), codes.map((code) => code.trim().toLowerCase()).sort());
});
