// Serves the chain, and prints one line of JSON once it listens.
import type { AddressInfo } from "node:net";
import { parseArgs } from "node:util";
import { Chain } from "./chain/chain";
import { Faucet } from "./chain/faucet";
import { NOMINAL_SLOT_MILLIS } from "./chain/slots";
import { TEST_TOKENS } from "./chain/test-tokens";
import { httpServer } from "./rpc/http";
import { rpcNode } from "./rpc/node";
import { serveSubscriptions } from "./rpc/subscriptions";

const HOST = "127.0.0.1";

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      port: { type: "string", default: "0" },
      "slot-millis": { type: "string", default: `${NOMINAL_SLOT_MILLIS}` },
    },
  });
  const chain = new Chain();
  const server = httpServer(rpcNode(chain, await Faucet.open(chain)));
  serveSubscriptions(server, chain);
  server.on("error", (error: NodeJS.ErrnoException) => {
    const cause = error.code === "EADDRINUSE" ? "it is in use" : error.message;
    console.error(`quorate: cannot listen on port ${values.port}: ${cause}; choose another --port`);
    process.exit(1);
  });
  server.listen(Number(values.port), HOST, () => {
    const { port } = server.address() as AddressInfo;
    console.log(JSON.stringify({ url: `http://${HOST}:${port}`, tokens: TEST_TOKENS }));
  });
  const slotMillis = Number(values["slot-millis"]);
  if (slotMillis > 0) setInterval(() => chain.tick(), slotMillis);
}

void main();
