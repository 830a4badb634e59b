// FROST participants that are played by Quorate's Java code, in FrostDriver.java.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { build } from "./quorate.js";
import { JAVA } from "./tools.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const STEPS = ["adopt", "broadcast", "deal", "finish", "commit", "sign", "aggregate"];

/** The caller must `stop` it. */
export async function startDriver() {
  await build();
  const libraries = path("../../../quorate-cli/target/lib/*");
  const child = spawn(
    JAVA,
    ["-XX:TieredStopAtLevel=1", "-cp", libraries, path("FrostDriver.java")],
    {
      stdio: ["pipe", "pipe", "inherit"],
    },
  );
  const closed = once(child, "close");
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function call(op, request) {
    child.stdin.write(`${JSON.stringify({ ...request, op })}\n`);
    const { value, done } = await replies.next();
    const { result, refusal } = done ? { refusal: "the driver has exited" } : JSON.parse(value);
    if (refusal) {
      throw new Error(refusal);
    }
    return result;
  }

  return {
    call,
    /** Has the same methods as a NobleParticipant. */
    participant: (id) => ({
      id,
      ...Object.fromEntries(STEPS.map((op) => [op, (request) => call(op, { ...request, id })])),
    }),
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}
