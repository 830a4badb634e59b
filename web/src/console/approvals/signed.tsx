import type { Execution, Payload } from "../../sdk/index.js";
import { Copyable } from "./copy.js";
import { toBase64, toHex } from "./text.js";

const OUTCOMES = {
  SIGNED: "The vault has signed. Send this to the network before its block hash expires.",
  SENT: "The vault has signed, and the server has sent the transaction to the network.",
  LANDED: "The transaction has landed on the chain.",
  FAILED: "The transaction failed on the chain.",
};

/** What the vault signed. */
export function Signed({ payload, execution }: { payload: Payload; execution: Execution }) {
  return payload.kind === "message" ? (
    <>
      <p role="status">The vault has signed the message.</p>
      <Copyable label="Signature, in hex" value={toHex(execution.signature)} />
    </>
  ) : (
    <>
      <p role="status">{OUTCOMES[execution.status]}</p>
      <Copyable label="Signed transaction, in Base64" value={toBase64(execution.bytes)} rows={6} />
    </>
  );
}
