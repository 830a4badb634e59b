// An application's usual calls, with @solana/kit as it is published, while slots pass by themselves.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  airdropFactory,
  createSolanaRpcSubscriptions,
  isSolanaError,
  SOLANA_ERROR__INSTRUCTION_ERROR__CUSTOM,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED,
  sendAndConfirmTransactionFactory,
} from "@solana/kit";
import { fetchMint, fetchToken, getTransferCheckedInstruction } from "@solana-program/token";
import { newAddress, SOL, startChain, transfer } from "./support/chain.mjs";

const chain = await startChain(400);
after(chain.stop);
const { rpc } = chain;
const rpcSubscriptions = createSolanaRpcSubscriptions(chain.url.replace("http", "ws"));
const sendAndConfirm = ({ transaction }) =>
  sendAndConfirmTransactionFactory({ rpc, rpcSubscriptions })(transaction, {
    commitment: "confirmed",
  });
const confirmed = { commitment: "confirmed" };

test("an airdrop is finalized at once, and amounts beyond 2^53 are exact", async () => {
  const recipientAddress = await newAddress();
  const lamports = 2n ** 53n - 1n;
  const airdrop = airdropFactory({ rpc, rpcSubscriptions });
  await airdrop({ recipientAddress, lamports, commitment: "finalized" });
  await airdrop({ recipientAddress, lamports, commitment: "finalized" });
  const signature = await airdrop({ recipientAddress, lamports, commitment: "finalized" });

  assert.equal(
    (await rpc.getBalance(recipientAddress, { commitment: "finalized" }).send()).value,
    3n * lamports,
  );
  const { meta } = await rpc.getTransaction(signature, { encoding: "json" }).send();
  assert.deepEqual([meta.preBalances[1], meta.postBalances[1]], [2n * lamports, 3n * lamports]);
});

test("a payment is sent, confirmed and read back", async () => {
  const payment = await chain.payment();
  const abort = new AbortController();
  const changes = await rpcSubscriptions
    .accountNotifications(payment.payee, { encoding: "base64" })
    .subscribe({ abortSignal: abort.signal });
  const change = changes[Symbol.asyncIterator]().next();
  await sendAndConfirm(payment);

  assert.equal((await change).value.value.lamports, SOL);
  abort.abort();
  const config = { encoding: "base64", maxSupportedTransactionVersion: 0 };
  const { transaction, meta } = await rpc.getTransaction(payment.signature, config).send();
  assert.deepEqual([transaction[0], meta.err, meta.fee], [payment.wire, null, 5000n]);
});

test("kit understands the refusals", async () => {
  const payer = await chain.funded(SOL);
  await assert.rejects(
    sendAndConfirm(await chain.sign(payer, [transfer(payer, await newAddress(), 2n * SOL)])),
    ({ cause }) =>
      isSolanaError(cause, SOLANA_ERROR__INSTRUCTION_ERROR__CUSTOM) && cause.context.code === 1,
  );
  await assert.rejects(rpc.getSlot({ minContextSlot: 2n ** 52n }).send(), (error) =>
    isSolanaError(error, SOLANA_ERROR__JSON_RPC__SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED),
  );
});

for (const { mint, program, decimals, transferFee } of chain.tokens) {
  test(`the test token ${mint} can be had, paid and listed`, async () => {
    const arrives = transferFee ? "12375000" : "12500000";
    const [payer, payee] = [await chain.funded(), await newAddress()];
    const holding = async (owner, amount) =>
      (await chain.call("local_airdropTokens", owner, mint, amount)).tokenAccount;
    const [source, destination] = [
      await holding(payer.address, 20_000_000),
      await holding(payee, 0),
    ];
    const fields = { source, destination, mint, decimals, authority: payer, amount: 12_500_000 };
    const signed = await chain.sign(payer, [
      getTransferCheckedInstruction(fields, { programAddress: program }),
    ]);
    await sendAndConfirm(signed);

    assert.equal((await fetchMint(rpc, mint)).programAddress, program);
    assert.equal((await fetchToken(rpc, destination)).data.amount, BigInt(arrives));
    assert.equal((await rpc.getTokenSupply(mint).send()).value.uiAmountString, "20");
    assert.equal((await rpc.getTokenAccountBalance(source).send()).value.uiAmountString, "7.5");
    const { value: held } = await rpc
      .getTokenAccountsByOwner(payee, { programId: program }, { encoding: "jsonParsed" })
      .send();
    assert.deepEqual(
      held.map(({ pubkey, account }) => [pubkey, account.data.parsed.info.tokenAmount.amount]),
      [[destination, arrives]],
    );
    const filters = [{ memcmp: { offset: 32n, bytes: payee, encoding: "base58" } }];
    const found = await rpc.getProgramAccounts(program, { encoding: "base64", filters }).send();
    assert.deepEqual(
      found.map(({ pubkey }) => pubkey),
      [destination],
    );
    const { meta } = await chain.call("getTransaction", signed.signature, {
      ...confirmed,
      maxSupportedTransactionVersion: 0,
    });
    const payeeHad = (balances) =>
      balances.find(({ owner }) => owner === payee).uiTokenAmount.amount;
    assert.deepEqual([meta.preTokenBalances, meta.postTokenBalances].map(payeeHad), ["0", arrives]);
  });
}

test("a copy of a test mint, put at another address, can be had too", async () => {
  const [copy, holder] = [await newAddress(), await newAddress()];
  const { mint, program: owner } = chain.tokens[1];
  const [data] = (await chain.call("getAccountInfo", mint, { encoding: "base64" })).value.data;
  await assert.rejects(chain.call("local_airdropTokens", holder, copy, 7), /must be a mint/);
  await assert.rejects(chain.call("local_setAccount", copy, { owner, data: "?" }), /base64/);

  await chain.call("local_setAccount", copy, { owner, data });
  const { tokenAccount } = await chain.call("local_airdropTokens", holder, copy, 7);
  assert.equal((await fetchToken(rpc, tokenAccount)).data.amount, 7n);
});
