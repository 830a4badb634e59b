// Gives out SOL and the test tokens, by real transactions.

import {
  type Address,
  appendTransactionMessageInstructions,
  type Blockhash,
  createTransactionMessage,
  generateKeyPairSigner,
  getTransactionEncoder,
  type Instruction,
  pipe,
  setTransactionMessageFeePayerSigner,
  setTransactionMessageLifetimeUsingBlockhash,
  signTransactionMessageWithSigners,
  type TransactionSigner,
} from "@solana/kit";
import { getTransferSolInstruction } from "@solana-program/system";
import {
  findAssociatedTokenPda,
  getCreateAssociatedTokenIdempotentInstruction,
  getMintToInstruction,
} from "@solana-program/token";
import { asBuffer } from "./bytes";
import type { Chain } from "./chain";
import { feeOf } from "./fees";
import { ABSENT } from "./runtime";
import { BLOCKHASH_LIFE, blockhashOf, DEPTH, heightOf, isRecent } from "./slots";
import { mintData, TEST_TOKENS } from "./test-tokens";
import { describe } from "./transaction-error";
import { readTransaction, type WireTransaction } from "./wire";

/** Covers the rent of a token account in either program. */
const TOKEN_ACCOUNT_ALLOWANCE = 10_000_000n;

export class AirdropFailed extends Error {}

export class Faucet {
  readonly #chain: Chain;
  readonly #mintAuthority: TransactionSigner;

  private constructor(chain: Chain, mintAuthority: TransactionSigner) {
    this.#chain = chain;
    this.#mintAuthority = mintAuthority;
  }

  static async open(chain: Chain): Promise<Faucet> {
    const authority = await generateKeyPairSigner();
    const { runtime } = chain.bank;
    for (const token of TEST_TOKENS) {
      const data = mintData(token, authority.address);
      const lamports = runtime.rentExemptMinimum(data.length);
      runtime.put(token.mint, { lamports, owner: token.program, data, executable: false });
    }
    return new Faucet(chain, authority);
  }

  giveSol(destination: Address, amount: bigint): Promise<string> {
    return this.#give(amount, (source) => [
      getTransferSolInstruction({ source, destination, amount }),
    ]);
  }

  async giveTokens(owner: Address, mint: Address, tokenProgram: Address, amount: bigint) {
    const [ata] = await findAssociatedTokenPda({ owner, mint, tokenProgram });
    const signature = await this.#give(TOKEN_ACCOUNT_ALLOWANCE, (payer) => [
      getCreateAssociatedTokenIdempotentInstruction({ payer, ata, owner, mint, tokenProgram }),
      getMintToInstruction(
        { mint, token: ata, mintAuthority: this.#mintAuthority, amount },
        { programAddress: tokenProgram },
      ),
    ]);
    return { signature, tokenAccount: ata };
  }

  /**
   * So that nobody waits for test money, the transaction goes into the finalized block, or into
   * the last one that changed one of its accounts. A new payer each time keeps that from being the
   * faucet's own account, and makes two equal airdrops two messages.
   */
  async #give(cost: bigint, instructions: (payer: TransactionSigner) => Instruction[]) {
    const payer = await generateKeyPairSigner();
    const { runtime, accounts } = this.#chain.bank;
    const finalized = () => this.#chain.slot - DEPTH.finalized;
    let transaction: WireTransaction;
    do {
      transaction = await sign(payer, instructions(payer), finalized() - 1);
    } while (!isRecent(transaction.message.blockhash, this.#chain.slot));

    const { message } = transaction;
    runtime.put(payer.address, { ...ABSENT, lamports: cost + feeOf(message) });
    const slot = Math.max(finalized(), ...message.staticKeys.map((at) => accounts.lastChange(at)));
    const result = this.#chain.bank.land(transaction, this.#chain.block(slot));
    if ("leftOut" in result) throw new AirdropFailed(describe(result.leftOut));
    const { err, logs } = result.outcome;
    if (err !== null) throw new AirdropFailed(describe(err, logs));
    return transaction.signature;
  }
}

async function sign(payer: TransactionSigner, instructions: Instruction[], slot: number) {
  const lifetime = {
    blockhash: blockhashOf(slot) as Blockhash,
    lastValidBlockHeight: BigInt(heightOf(slot) + BLOCKHASH_LIFE),
  };
  const signed = await pipe(
    createTransactionMessage({ version: "legacy" }),
    (message) => setTransactionMessageFeePayerSigner(payer, message),
    (message) => setTransactionMessageLifetimeUsingBlockhash(lifetime, message),
    (message) => appendTransactionMessageInstructions(instructions, message),
    signTransactionMessageWithSigners,
  );
  return readTransaction(asBuffer(getTransactionEncoder().encode(signed)));
}
