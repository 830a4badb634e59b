// What the executor types where the server has no node to ask.
import type { RequestOptions } from "../../sdk/index.js";
import { Field } from "../parts.js";
import { typed } from "./text.js";

type Chain = "solana" | "near";

export function contextIn(values: FormData, chain: Chain | undefined): RequestOptions["context"] {
  const hash = typed(values, "hash");
  return chain === "near"
    ? { block_hash: hash, nonce: typed(values, "nonce") }
    : chain && { recent_blockhash: hash };
}

export function ChainFields({ chain }: { chain: Chain }) {
  return (
    <>
      <Field
        label="Recent blockhash"
        hint="In Base58. The vault signs once: if this expires before you send the transaction, propose again."
      >
        <input
          name="hash"
          required
          pattern="\s*[1-9A-HJ-NP-Za-km-z]{32,44}\s*"
          autocomplete="off"
        />
      </Field>
      {chain === "near" && (
        <Field label="Nonce" hint="The access key's nonce, plus 1.">
          <input name="nonce" required inputMode="numeric" pattern="\d+" autocomplete="off" />
        </Field>
      )}
    </>
  );
}
