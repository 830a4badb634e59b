// The cases that the Java and TypeScript wordings are both held to. WordCasesTest.java reads them too.
import { readFileSync } from "node:fs";
import { base58, hex } from "@scure/base";
import { Payload } from "../../dist/sdk/index.js";

const FILE = new URL("../../../quorate-client/src/test/resources/word-cases.json", import.meta.url);
const WITH_TABLES = 4;

/** `$NAME` stands for an address in Base58, and `#NAME` for the same in hex. */
export function readCases(text = readFileSync(FILE, "utf8")) {
  const { addresses } = JSON.parse(text);
  const { account, cases } = JSON.parse(
    text.replace(/([$#])([A-Z][A-Z0-9_]+)/g, (_, form, name) =>
      form === "$" ? addresses[name] : hex.encode(base58.decode(addresses[name])),
    ),
  );
  return { account: stateOf(account), cases };
}

const stateOf = ({ vault, signers, threshold, policies, book }) => ({
  vault_address: vault,
  last_policy_id: policies.length,
  settings: { threshold, members: signers.map((signer) => ({ signer })) },
  policies: policies.map((terms, at) => ({ id: at + 1, terms })),
  book,
});

export function payloadOf({ solana, batch, tables, file }) {
  if (file || batch) {
    return Payload.of(file ?? { batch: batch.map(transactionOf) });
  }
  const plain = Payload.of(transactionOf(solana));
  return tables
    ? Payload.fromBytes(
        Uint8Array.of(
          WITH_TABLES,
          ...plain.toBytes().subarray(1),
          tables.length,
          ...tables.flatMap(({ address, entries }) => [
            ...base58.decode(address),
            entries.length,
            ...entries.flatMap((entry, index) => [index, ...base58.decode(entry)]),
          ]),
        ),
      )
    : plain;
}

/** An instruction is "PROGRAM | ACCOUNTS | DATA". An account may end in :s, :w or :sw. */
const transactionOf = (lines) => ({
  solana: lines.map((line) => {
    const [[program], accounts, data] = line.split("|").map((part) => part.match(/\S+/g) ?? []);
    const metas = accounts.map((each) => {
      const [address, flags = ""] = each.split(":");
      return { address, signer: flags.includes("s"), writable: flags.includes("w") };
    });
    return { instruction: { program, accounts: metas, data: data.join("") } };
  }),
});

/** A payment as the cases write it. */
export const rowOf = ({ part, wallet, destination, mint, amount, decimals, transfer_fee, memo }) =>
  [part, wallet, destination, mint, amount, decimals, transfer_fee, memo]
    .map((field) => field ?? "-")
    .join(" ");
