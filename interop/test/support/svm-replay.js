// Runs transactions, exactly as Quorate encoded them, on one fresh Solana runtime.
// Usage: node svm-replay.js [SCENARIO.json]. Without a scenario it prints only the blockhash.
import { readFileSync } from "node:fs";
import {
  getAddressEncoder,
  getProgramDerivedAddress,
  getTransactionDecoder,
  lamports,
} from "@solana/kit";
import { FailedTransactionMetadata, LiteSVM } from "litesvm";
import { fromHex, u8, u32, u64 } from "./bytes.js";

const TOKEN_PROGRAM = "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA";
const ASSOCIATED_TOKEN_PROGRAM = "ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL";
const MINT_SIZE = 82;
const TOKEN_ACCOUNT_SIZE = 165;
const AMOUNT_OFFSET = 64;
const INITIALIZED = u8(1);

const svm = new LiteSVM();
const bytesOf = (address) => getAddressEncoder().encode(address);

/** Fields that are left off the end are zero, which the token program reads as "none". */
function giveToTokenProgram(address, size, fields) {
  svm.setAccount({
    address,
    data: Buffer.concat(fields, size),
    executable: false,
    lamports: lamports(svm.minimumBalanceForRentExemption(BigInt(size))),
    programAddress: TOKEN_PROGRAM,
    space: BigInt(size),
  });
}

/** Makes a mint and each holder's associated token account. Returns those accounts by holder. */
async function createToken({ mint, decimals, holders }) {
  const noKey = [u32(0), Buffer.alloc(32)];
  const supply = Object.values(holders).reduce((sum, amount) => sum + amount);
  giveToTokenProgram(mint, MINT_SIZE, [...noKey, u64(supply), u8(decimals), INITIALIZED]);
  const accounts = [];
  for (const [holder, amount] of Object.entries(holders)) {
    const [address] = await getProgramDerivedAddress({
      programAddress: ASSOCIATED_TOKEN_PROGRAM,
      seeds: [holder, TOKEN_PROGRAM, mint].map(bytesOf),
    });
    const fields = [bytesOf(mint), bytesOf(holder), u64(amount), ...noKey, INITIALIZED];
    giveToTokenProgram(address, TOKEN_ACCOUNT_SIZE, fields);
    accounts.push([holder, address]);
  }
  return accounts;
}

function outcomeOf(hex) {
  const result = svm.sendTransaction(getTransactionDecoder().decode(fromHex(hex)));
  return result instanceof FailedTransactionMetadata ? result.toString() : "ok";
}

async function replay({ wallets, token, transactions }) {
  for (const [address, amount] of Object.entries(wallets).filter(([, amount]) => amount > 0)) {
    svm.airdrop(address, lamports(BigInt(amount)));
  }
  const tokenAccounts = token ? await createToken(token) : [];
  const outcomes = transactions.map(outcomeOf);
  const tokensIn = (address) =>
    Buffer.from(svm.getAccount(address).data).readBigUInt64LE(AMOUNT_OFFSET);
  return {
    outcomes,
    lamports: Object.fromEntries(
      Object.keys(wallets).map((address) => [address, Number(svm.getBalance(address))]),
    ),
    tokens: Object.fromEntries(
      tokenAccounts.map(([holder, address]) => [holder, Number(tokensIn(address))]),
    ),
  };
}

const [scenario] = process.argv.slice(2);
const report = scenario ? await replay(JSON.parse(readFileSync(scenario, "utf8"))) : {};
process.stdout.write(JSON.stringify({ blockhash: svm.latestBlockhash(), ...report }));
