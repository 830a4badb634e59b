import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { it } from "node:test";
import { AccountClient, AccountRequest, Payload } from "../dist/sdk/index.js";

it("says that a sync whose reply is lost may have been executed", async (test) => {
  const server = createServer((request) => request.socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  test.after(() => server.close());
  const client = new AccountClient({ serverUrl: `http://127.0.0.1:${server.address().port}` });
  const payload = Payload.of({ message: "a" });

  await assert.rejects(
    client.send(AccountRequest.of("treasury", { type: "sync", index: 7, payload })),
    { code: "unreachable", transient: true, message: /transaction 7 may have been executed/ },
  );
});

it("waits longer for a batch than its time-out", async (test) => {
  const refusal = JSON.stringify({ code: "simulation_failed", message: "late" });
  const server = createServer((_, response) =>
    setTimeout(() => response.writeHead(409).end(refusal), 50),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  test.after(() => server.close());
  const serverUrl = `http://127.0.0.1:${server.address().port}`;
  const client = new AccountClient({ serverUrl, timeoutMs: 1 });
  const batch = Array.from({ length: 30 }, (_, at) => ({ solana: [{ compute_unit_limit: at }] }));
  const payload = Payload.of({ batch });
  const request = AccountRequest.of("treasury", { type: "execute", index: 7, payload });

  await assert.rejects(client.send(request), { code: "simulation_failed" });
  await assert.rejects(client.preview("treasury", payload), { code: "simulation_failed" });
  await assert.rejects(client.preview("treasury", payload.parts[0]), { code: "unreachable" });
});
