// Transactions that @solana/kit and @solana-program/* build are imported, read, approved and land.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58, base64, hex } from "@scure/base";
import * as kit from "@solana/kit";
import * as tables from "@solana-program/address-lookup-table";
import * as budget from "@solana-program/compute-budget";
import { getAddMemoInstruction } from "@solana-program/memo";
import { getCreateAccountInstruction, getTransferSolInstruction } from "@solana-program/system";
import * as token from "@solana-program/token-2022";
import { sha256 } from "./support/bytes.js";
import { startLocalChain } from "./support/chain.js";
import { startDevServer } from "./support/quorate.js";

const NAME = "imports";
const SOL = 1_000_000_000n;
const FEE_MINT = "TestTokenFee1111111111111111111111111111111";
const MEMO_PROGRAM = "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr";
const tokenProgram = token.TOKEN_2022_PROGRAM_ADDRESS;

const newWallet = async () => (await kit.generateKeyPairSigner()).address;
const tokenAccountOf = async (owner, mint) =>
  (await token.findAssociatedTokenPda({ owner, mint, tokenProgram }))[0];

describe("transactions and tokens from other tools", () => {
  let chain, server, sdk, client, rpc, vault, outsider, provers;

  async function messageOf(payer, instructions, version) {
    const { value: lifetime } = await rpc.getLatestBlockhash().send();
    return kit.pipe(
      kit.createTransactionMessage({ version }),
      (message) => kit.setTransactionMessageFeePayerSigner(payer, message),
      (message) => kit.setTransactionMessageLifetimeUsingBlockhash(lifetime, message),
      (message) => kit.appendTransactionMessageInstructions(instructions, message),
    );
  }

  const wireOf = (message) => kit.getTransactionEncoder().encode(kit.compileTransaction(message));
  const imported = (text) => client.draft(NAME, { import: text });
  const tokensOf = async (wallet, mint) =>
    (await token.fetchToken(rpc, await tokenAccountOf(wallet, mint))).data.amount;

  /** Sends them as somebody who has nothing to do with the account. */
  async function prepare(...instructions) {
    const signed = await kit.signTransactionMessageWithSigners(
      await messageOf(outsider, instructions, 0),
    );
    const wire = kit.getBase64EncodedWireTransaction(signed);
    await chain.call("sendTransaction", wire, {
      encoding: "base64",
      preflightCommitment: "confirmed",
    });
    await chain.call("local_advance", 33);
  }

  /** One signer proposes and approves; the other's approval executes. */
  async function approveAndLand(payload) {
    const index = (await client.account(NAME)).settings.transaction_index + 1n;
    const send = (operation, prover) =>
      client.signAndSend(sdk.AccountRequest.of(NAME, { ...operation, index, payload }), [prover]);
    await send({ type: "propose", approve: true }, provers[0]);
    await send({ type: "approve_and_execute" }, provers[1]);
    let state;
    do {
      await chain.call("local_advance", 11);
      await sleep(50);
      state = (await client.execution(NAME, index)).report.state;
    } while (state === "SIGNED" || state === "SENT");
    assert.equal(state, "LANDED");
  }

  /** A mint that the Token-2022 program itself sets up, of which the vault holds 100. */
  async function mintWith(extensions) {
    const mint = await kit.generateKeyPairSigner();
    const space = token.getMintSize(extensions);
    const lamports = await rpc.getMinimumBalanceForRentExemption(BigInt(space)).send();
    const ata = await tokenAccountOf(vault.address, mint.address);
    await prepare(
      getCreateAccountInstruction({
        payer: outsider,
        newAccount: mint,
        space,
        lamports,
        programAddress: tokenProgram,
      }),
      ...token.getPreInitializeInstructionsForMintExtensions(mint.address, extensions),
      token.getInitializeMintInstruction({
        mint: mint.address,
        decimals: 2,
        mintAuthority: outsider.address,
        freezeAuthority: outsider.address,
      }),
      token.getCreateAssociatedTokenIdempotentInstruction({
        payer: outsider,
        ata,
        owner: vault.address,
        mint: mint.address,
      }),
      token.getMintToInstruction({
        mint: mint.address,
        token: ata,
        mintAuthority: outsider,
        amount: 10_000,
      }),
    );
    return mint.address;
  }

  before(async () => {
    chain = await startLocalChain();
    server = await startDevServer("--solana-rpc", chain.url);
    sdk = await import("../../web/dist/browser/quorate.js");
    rpc = kit.createSolanaRpc(chain.url);
    const admin = (await readFile(server.file("data/admin.token"), "utf8")).trim();
    client = new sdk.AccountClient({ serverUrl: server.url, token: admin });
    const secrets = ["finance", "ops"].map((name) => sha256(name));
    const signers = secrets.map((secret) => ({
      type: "NATIVE",
      public_key: hex.encode(ed25519.getPublicKey(secret)),
    }));
    provers = signers.map((signer, at) =>
      sdk.keyProver(signer, (digest) => ed25519.sign(digest, secrets[at])),
    );
    const account = await client.create({ name: NAME, signers, threshold: 2 });
    vault = kit.createNoopSigner(account.vault_address);
    outsider = await kit.generateKeyPairSigner();
    for (const { address } of [vault, outsider]) {
      await rpc.requestAirdrop(address, 10n * SOL).send();
    }
    await chain.call("local_airdropTokens", vault.address, FEE_MINT, 100_000_000);
  });
  after(async () => {
    await server?.stop();
    await chain?.stop();
  });

  it("takes a legacy transaction in Base64, with its fee and memo", async () => {
    const destination = await newWallet();
    const instructions = [
      budget.getSetComputeUnitLimitInstruction({ units: 50_000 }),
      budget.getSetComputeUnitPriceInstruction({ microLamports: 20_000 }),
      getAddMemoInstruction({ memo: "invoice 7" }, { programAddress: MEMO_PROGRAM }),
      getTransferSolInstruction({ source: vault, destination, amount: (3n * SOL) / 2n }),
    ];
    const message = await messageOf(vault, instructions, "legacy");
    const { payload, notes } = await imported(base64.encode(wireOf(message)));

    const words = payload.inWordsFor(await client.account(NAME)).join("\n");
    assert.match(words, new RegExp(`1\\.5 SOL to ${destination}`));
    assert.match(words, /invoice 7/);
    assert.deepEqual(notes, []);
    const { changes } = await client.preview(NAME, payload);
    assert.deepEqual(
      changes.map(({ owner, delta }) => [owner, delta]),
      [
        [vault.address, -1_500_006_000n],
        [destination, 1_500_000_000n],
      ],
    );
    await approveAndLand(payload);
    assert.equal(await chain.call("local_balance", destination), 1_500_000_000);
  });

  it("takes a bare version 0 message in Base58 that pays a token with a fee", async () => {
    const owner = await newWallet();
    const destination = await tokenAccountOf(owner, FEE_MINT);
    const instructions = [
      token.getCreateAssociatedTokenIdempotentInstruction({
        payer: vault,
        ata: destination,
        owner,
        mint: FEE_MINT,
      }),
      token.getTransferCheckedWithFeeInstruction({
        source: await tokenAccountOf(vault.address, FEE_MINT),
        mint: FEE_MINT,
        destination,
        authority: vault,
        amount: 12_500_000,
        decimals: 6,
        fee: 125_000,
      }),
    ];
    const { messageBytes } = kit.compileTransaction(await messageOf(outsider, instructions, 0));
    const { payload, notes } = await imported(base58.encode(messageBytes));

    const [paid, ...more] = payload.paymentsFor(await client.account(NAME));
    assert.deepEqual(
      [paid.wallet, paid.mint, paid.amount, paid.transfer_fee, more],
      [owner, FEE_MINT, 12_500_000n, 125_000n, []],
    );
    assert.match(notes.join(), new RegExp(`${outsider.address} to pay the fee`));
    await approveAndLand(payload);
    assert.equal(await tokensOf(owner, FEE_MINT), 12_375_000n);
  });

  it("takes one that fits only with its lookup table", async () => {
    const wallets = await Promise.all(Array.from({ length: 28 }, newWallet));
    const recentSlot = await rpc.getSlot().send();
    const create = await tables.getCreateLookupTableInstructionAsync({
      authority: outsider.address,
      payer: outsider,
      recentSlot: recentSlot - 1n,
    });
    const { address } = create.accounts[0];
    const addresses = wallets.toReversed();
    await prepare(create);
    await prepare(
      tables.getExtendLookupTableInstruction({
        address,
        authority: outsider,
        payer: outsider,
        addresses,
      }),
    );
    const amounts = wallets.map((_, at) => SOL / 100n + BigInt(at));
    const whole = await messageOf(
      vault,
      wallets.map((destination, at) =>
        getTransferSolInstruction({ source: vault, destination, amount: amounts[at] }),
      ),
      0,
    );
    assert.ok(wireOf(whole).length > 1232);
    const text = base64.encode(
      wireOf(
        kit.compressTransactionMessageUsingAddressLookupTables(whole, { [address]: addresses }),
      ),
    );
    const { payload } = await imported(text);

    const account = await client.account(NAME);
    assert.deepEqual(
      payload.paymentsFor(account).map(({ wallet, amount }) => [wallet, amount]),
      wallets.map((wallet, at) => [wallet, amounts[at]]),
    );
    assert.match(payload.inWordsFor(account).join("\n"), new RegExp(address));
    await approveAndLand(payload);
    for (const [at, wallet] of wallets.entries()) {
      assert.equal(BigInt(await chain.call("local_balance", wallet)), amounts[at]);
    }

    await prepare(tables.getDeactivateLookupTableInstruction({ address, authority: outsider }));
    await assert.rejects(imported(text), /has been deactivated/);
  });

  it("refuses one that needs another signer, by name", async () => {
    const theirs = getTransferSolInstruction({
      source: outsider,
      destination: vault.address,
      amount: 1,
    });
    await assert.rejects(imported(base64.encode(wireOf(await messageOf(vault, [theirs], 0)))), {
      code: "invalid_input",
      message: new RegExp(`needs the signature of ${outsider.address}`),
    });
  });

  it("pays a mint with many extensions, and stops when its issuer pauses it", async () => {
    const authority = outsider.address;
    const fee = { epoch: 0n, maximumFee: 30n, transferFeeBasisPoints: 250 };
    const asset = await mintWith([
      token.extension("TransferFeeConfig", {
        transferFeeConfigAuthority: authority,
        withdrawWithheldAuthority: authority,
        withheldAmount: 0n,
        olderTransferFee: fee,
        newerTransferFee: fee,
      }),
      token.extension("PermanentDelegate", { delegate: authority }),
      token.extension("MintCloseAuthority", { closeAuthority: authority }),
      token.extension("PausableConfig", { authority, paused: false }),
    ]);
    const to = await newWallet();
    const request = { payment: { amount: "10,01", asset, to } };
    const { payload, notes } = await client.draft(NAME, request);
    await approveAndLand(payload);

    assert.equal(await tokensOf(to, asset), 975n);
    assert.match(notes.join(), new RegExp(`${authority} is the permanent delegate`));
    assert.deepEqual(
      (await client.balances(NAME)).find(({ mint }) => mint === asset),
      { mint: asset, amount: 8999n, decimals: 2, frozen: false },
    );
    await prepare(token.getPauseInstruction({ mint: asset, authority: outsider }));
    await assert.rejects(client.draft(NAME, request), /Pausable/);
  });

  it("refuses by name the extensions that it cannot handle", async () => {
    const authority = outsider.address;
    const refused = {
      NonTransferable: {},
      TransferHook: { authority, programId: MEMO_PROGRAM },
      InterestBearingConfig: {
        rateAuthority: authority,
        initializationTimestamp: 0n,
        preUpdateAverageRate: 5,
        lastUpdateTimestamp: 0n,
        currentRate: 5,
      },
    };
    for (const [name, fields] of Object.entries(refused)) {
      const asset = await mintWith([token.extension(name, fields)]);
      const payment = { amount: "1", asset, to: await newWallet() };
      await assert.rejects(client.draft(NAME, { payment }), new RegExp(`extension ${name}`));
    }
  });

  it("drafts a payout saved as UTF-16, and lists each bad row of another", async () => {
    const wallets = await Promise.all(Array.from({ length: 10 }, newWallet));
    const draft = (rows) => {
      const file = Buffer.from(`\ufeffwallet;amount\r\n${rows.join("\r\n")}`, "utf16le");
      return client.draft(NAME, { payout: { file, asset: FEE_MINT } });
    };
    const { rows } = await draft(wallets.map((wallet) => `${wallet};1,5`));
    assert.deepEqual([rows.length, rows.at(-1)], [10, { line: 11, part: 1 }]);

    await assert.rejects(draft(wallets.map((wallet) => `${wallet};0,0000001`)), ({ message }) => {
      assert.match(message, /^10 rows cannot be paid:\nrow 2: .*(\nrow \d+: .*){8}\nrow 11: .*$/);
      return true;
    });
  });
});
