// Methods that no real node has. Faults never touch them, and they are not counted.
import type { Faucet } from "../chain/faucet";
import { TEST_TOKENS } from "../chain/test-tokens";
import { asMint } from "../chain/tokens";
import type { Faults } from "../rpc/faults";
import type { Methods } from "../rpc/view";
import { statusOf } from "./history";

const MAX_SKIP = 1_000_000_000;

interface Controlled {
  readonly faucet: Faucet;
  readonly faults: Faults;
  readonly calls: ReadonlyMap<string, number>;
  readonly methodNames: readonly string[];
}

export function controlMethods({ faucet, faults, calls, methodNames }: Controlled): Methods {
  return {
    local_advance(params, { chain }) {
      chain.skip(params.at(0).count(MAX_SKIP));
      return chain.slot;
    },

    local_addFault(params) {
      // A fault on a misspelt method would never strike, and its test would pass.
      params.at(0).get("method").optional?.choice(methodNames);
      faults.add(params.at(0));
    },

    local_clearFaults: () => faults.clear(),
    local_calls: () => Object.fromEntries(calls),

    local_status(params, view) {
      const signature = params.at(0).signature();
      const landed = view.chain.bank.ledger.find(signature, view.newestSlot);
      if (!landed) return { state: view.chain.isWaiting(signature) ? "waiting" : "absent" };
      return {
        state: landed.outcome.err === null ? "landed" : "failed",
        ...statusOf(landed, view),
      };
    },

    local_balance: (params, { chain }) =>
      chain.bank.runtime.account(params.at(0).address())?.lamports ?? 0n,

    local_airdropTokens(params, { chain }) {
      const mint = params.at(1).address();
      const account = chain.bank.runtime.account(mint);
      if (!account || !asMint(account)) {
        const mints = TEST_TOKENS.map((token) => token.mint).join(" or ");
        throw params.at(1).refuse(`a mint, such as ${mints}`);
      }
      return faucet.giveTokens(params.at(0).address(), mint, account.owner, params.at(2).u64());
    },

    local_setAccount(params, { chain }) {
      const { runtime } = chain.bank;
      const fields = params.at(1).allowing("owner", "data", "lamports");
      const data = Buffer.from(fields.get("data").text(), "base64");
      if (data.toString("base64") !== fields.get("data").text()) {
        throw fields.get("data").refuse("in the base64 encoding");
      }
      runtime.put(params.at(0).address(), {
        owner: fields.get("owner").address(),
        data,
        lamports: fields.get("lamports").optional?.u64() ?? runtime.rentExemptMinimum(data.length),
        executable: false,
      });
    },
  };
}
