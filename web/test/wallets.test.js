// How the SDK asks a browser's Solana wallets. The console's tests sign with them in Chromium.
import assert from "node:assert/strict";
import { it } from "node:test";
import { browserWallets } from "../dist/sdk/index.js";

const ACCOUNT = { address: "one", chains: ["solana:mainnet"], features: ["solana:signMessage"] };

/** Makes a window in which these wallets have registered. */
function install(...wallets) {
  const window = new EventTarget();
  for (const name of ["addEventListener", "removeEventListener", "dispatchEvent"]) {
    globalThis[name] = window[name].bind(window);
  }
  window.addEventListener("wallet-standard:app-ready", ({ detail }) => detail.register(...wallets));
}

/** A wallet with both features, whose plain one fails with that error. */
function failing(error, asked) {
  const features = {
    "solana:signMessage": { signMessage: () => Promise.reject(error) },
    "solana:signOffchainMessage": {
      async signOffchainMessage({ messageVersion, message }) {
        asked.push([messageVersion, message]);
        return [{ signature: Uint8Array.of(7) }];
      },
    },
  };
  install({ name: "Both", accounts: [ACCOUNT], features });
  return browserWallets()[0].connect();
}

it("asks for an envelope when a wallet cannot sign a bare text with a Ledger", async () => {
  const asked = [];
  const wallet = await failing(new Error("Not supported on Ledger"), asked);

  assert.deepEqual(await wallet.signText("text"), Uint8Array.of(7));
  assert.deepEqual(asked, [[1, "text"]]);
});

it("does not ask again when the wallet's owner has said no", async () => {
  for (const error of [{ code: 4001 }, new Error("Transaction cancelled")]) {
    const asked = [];
    const wallet = await failing(error, asked);

    await assert.rejects(wallet.signText("text"), /The wallet declined/);
    assert.deepEqual(asked, []);
  }
});

it("leaves out other chains' wallets and accounts, and names an address that is not selected", async () => {
  const accounts = [{ ...ACCOUNT, address: "other", chains: ["sui:mainnet"] }, ACCOUNT];
  install(
    { name: "Sui", accounts: [], features: { "sui:signPersonalMessage": {} } },
    {
      name: "Many",
      accounts,
      features: {
        "solana:signMessage": {},
        "standard:connect": { connect: async () => ({ accounts }) },
      },
    },
  );

  const [wallet, ...others] = browserWallets();

  assert.deepEqual([wallet.name, others, await wallet.addresses()], ["Many", [], ["one"]]);
  await assert.rejects(wallet.connect("two"), { message: "Select two in Many, and try again." });
});
