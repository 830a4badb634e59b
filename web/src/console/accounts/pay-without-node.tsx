// A payment on a server with no node, where nothing can be looked up and the browser builds it.
import { type Account, baseUnits, memoStep, Payload, type SolanaStep } from "../../sdk/index.js";
import { typed } from "../approvals/text.js";
import { Field } from "../parts.js";
import { SOL_DECIMALS } from "./sol.js";

export function TokenFields() {
  return (
    <>
      <Field label="Token mint" hint="Of the original Token program. Leave it empty for SOL.">
        <input name="asset" autocomplete="off" spellcheck={false} />
      </Field>
      <Field label="Decimals" hint="The token's.">
        <input name="decimals" type="number" min={0} max={255} />
      </Field>
    </>
  );
}

export function paymentWithoutNode(
  account: Account,
  payment: { amount: string; asset: string; to: string; memo?: string },
  values: FormData,
): Payload {
  const { asset: mint, to, memo } = payment;
  if (mint && !typed(values, "decimals")) {
    throw new Error("Give the token's decimals, since this server has no node to ask.");
  }
  const decimals = mint ? Number(typed(values, "decimals")) : SOL_DECIMALS;
  const amount = baseUnits(payment.amount, decimals);
  if (amount === 0n) {
    throw new Error("The amount must be more than 0.");
  }
  const note = memo ? [memoStep(memo)] : [];
  const solana: SolanaStep[] = mint
    ? [
        { create_token_account: { to, mint } },
        ...note,
        { token_transfer: { to, mint, amount, decimals } },
      ]
    : [...note, { transfer: { to, lamports: amount } }];
  return Payload.of({ solana }, account.vault_address);
}
