// The forms that spend: one payment, a file of them, or a transaction from elsewhere.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { type Balance, type DraftRequest, QuorateError } from "../../sdk/index.js";
import { assetName, figure } from "../approvals/assets.js";
import { addressOfKey, entriesOf } from "../approvals/book.js";
import { type AtAccount, accountsOf, scopesOf } from "../approvals/desk.js";
import { mayPropose } from "../approvals/moves.js";
import { type FormProps, ProposalForm } from "../approvals/proposing.js";
import { counted, shortened, typed } from "../approvals/text.js";
import { Choice, Field, Select } from "../parts.js";
import { allowanceOf } from "../settings/policy-words.js";
import { offers } from "../visit.js";
import { paymentWithoutNode, TokenFields } from "./pay-without-node.js";

interface Props extends FormProps {
  balances: readonly Balance[];
  /** The policy to offer first. */
  policyId?: number;
}

/** In Base64 it still fits the 1 MiB of a request. */
const MAX_FILE_BYTES = 700_000;

export const payingScopes = ({ desk, account }: AtAccount) =>
  scopesOf(account).filter((scope) => mayPropose(desk, scope));

export function PayForm(props: Props) {
  const { desk, account } = props;
  const hasNode = offers(desk.visit, "solana_rpc");
  const fields = (
    <>
      <div class="columns">
        <Field label="Amount" hint="For example, 12.5.">
          <input name="amount" required inputMode="decimal" autocomplete="off" autofocus />
        </Field>
        {hasNode ? <AssetField {...props} /> : <TokenFields />}
      </div>
      <PayeeFields {...props} />
      <Field label="Memo" hint="Optional. Anyone can read it on the chain.">
        <input name="memo" maxLength={200} autocomplete="off" />
      </Field>
    </>
  );
  if (!hasNode) {
    const draft = async (values: FormData) => ({
      payload: paymentWithoutNode(account, paymentIn(values), values),
      policyId: policyIn(values),
    });
    return (
      <ProposalForm {...props} draft={draft}>
        {fields}
        <ScopeField {...props} />
      </ProposalForm>
    );
  }
  return (
    <DraftForm {...props} request={async (values) => ({ payment: paymentIn(values) })}>
      {fields}
    </DraftForm>
  );
}

function paymentIn(values: FormData) {
  const memo = typed(values, "memo");
  return {
    amount: typed(values, "amount"),
    asset: typed(values, "asset"),
    to: typed(values, "payee") || typed(values, "to"),
    ...(memo && { memo }),
    ...decimalMarkIn(values),
  };
}

export function PayoutForm(props: Props) {
  async function request(values: FormData): Promise<DraftRequest> {
    const file = values.get("file") as File;
    if (file.size > MAX_FILE_BYTES) {
      throw new Error(`${file.name} is too large for a payout. Save it as CSV, or split it.`);
    }
    const asset = typed(values, "asset");
    return {
      payout: {
        file: new Uint8Array(await file.arrayBuffer()),
        ...(asset && { asset }),
        ...decimalMarkIn(values),
      },
    };
  }
  return (
    <DraftForm {...props} request={request}>
      <p>
        The signers decide on the whole file at once. Give it the columns <code>address</code> and{" "}
        <code>amount</code>, and if you like <code>asset</code> and <code>memo</code>. A payee's
        name from the address book can stand for an address.
      </p>
      <Field label="CSV file">
        <input name="file" type="file" required accept=".csv,.tsv,.txt,text/csv" />
      </Field>
      <AssetField {...props} unset="As each row says" />
    </DraftForm>
  );
}

export function ImportForm(props: Props) {
  return (
    <DraftForm {...props} request={async (values) => ({ import: typed(values, "text") })}>
      <p>
        Paste a Solana transaction that another application made for this account. Its only signer
        must be <code>{props.account.vault_address}</code>.
      </p>
      <Field label="Transaction" hint="In Base64 or Base58. You will read it in words next.">
        <textarea name="text" class="copyable" required rows={6} spellcheck={false} autofocus />
      </Field>
    </DraftForm>
  );
}

/** Has the server draft the payload. The SDK refuses a draft that is not what was asked for. */
function DraftForm({
  request,
  children,
  ...props
}: Props & { request(values: FormData): Promise<DraftRequest>; children: ComponentChildren }) {
  // Rare questions, which are asked only once a refusal has called for them.
  const [offersProgram, setOffersProgram] = useState(false);
  const [asksMark, setAsksMark] = useState(false);
  async function draft(values: FormData) {
    const policyId = policyIn(values);
    const asked = {
      ...(await request(values)),
      policy_id: policyId,
      ...(values.has("program") && { allow_program_address: true }),
    };
    try {
      return { ...(await accountsOf(props.desk.visit).draft(props.account.name, asked)), policyId };
    } catch (error) {
      if (error instanceof QuorateError && "allow_program_address" in error.facts) {
        setOffersProgram(true);
      }
      if (error instanceof QuorateError && error.message.includes("decimal mark")) {
        setAsksMark(true);
      }
      throw error;
    }
  }
  return (
    <ProposalForm {...props} draft={draft}>
      {children}
      <ScopeField {...props} />
      {asksMark && <DecimalMarkField />}
      {offersProgram && (
        <Choice
          type="checkbox"
          name="program"
          title="Pay a program's address all the same"
          hint="Right for another multisig's vault. If the program cannot spend it, it is lost."
        />
      )}
    </ProposalForm>
  );
}

function DecimalMarkField() {
  return (
    <Field label="Decimal mark">
      <select name="mark">
        <option value="">Not stated</option>
        <option value=".">A point, as in 12.5</option>
        <option value=",">A comma, as in 12,5</option>
      </select>
    </Field>
  );
}

function decimalMarkIn(values: FormData): { decimal_mark?: "." | "," } {
  const mark = typed(values, "mark");
  return mark === "." || mark === "," ? { decimal_mark: mark } : {};
}

function AssetField(props: Props & { unset?: string }) {
  const { account, balances, policyId, unset } = props;
  const terms = account.policies.find(({ id }) => id === policyId)?.terms;
  const limited = terms && "spending_limit" in terms ? terms.spending_limit.mint : undefined;
  const sol = balances.find(({ mint }) => mint === undefined);
  const tokens = balances.filter(({ mint, frozen }) => mint !== undefined && !frozen);
  return (
    <Field label="Asset">
      <Select name="asset" initial={unset === undefined ? (limited ?? "SOL") : ""}>
        {unset !== undefined && <option value="">{unset}</option>}
        <option value="SOL">SOL{sol && ` (${figure(sol)} held)`}</option>
        {tokens.map((token) => (
          <option key={token.mint} value={token.mint}>
            {assetName(account, token.mint)} ({figure(token)} held)
          </option>
        ))}
      </Select>
    </Field>
  );
}

function PayeeFields({ account }: AtAccount) {
  const payees = entriesOf(account, "PAYEE");
  const [payee, setPayee] = useState("");
  return (
    <>
      {payees.length > 0 && (
        <Field label="Payee">
          <select
            name="payee"
            value={payee}
            onChange={(event) => setPayee(event.currentTarget.value)}
          >
            <option value="">Someone who is not in the address book</option>
            {payees.map(({ key, name }) => (
              <option key={key} value={addressOfKey(key)}>
                {name} ({shortened(addressOfKey(key))})
              </option>
            ))}
          </select>
        </Field>
      )}
      {payee === "" && (
        <Field label="Address" hint="The payee's Solana wallet, also for a token.">
          <input name="to" required autocomplete="off" autocapitalize="none" spellcheck={false} />
        </Field>
      )}
    </>
  );
}

const policyIn = (values: FormData) => Number(values.get("policy"));

function ScopeField(props: Props) {
  const { account, balances } = props;
  const scopes = payingScopes(props);
  if (scopes.every(({ policyId }) => policyId === 0)) {
    return null;
  }
  return (
    <Field label="Pay under">
      <Select name="policy" initial={String(props.policyId ?? scopes[0]?.policyId)}>
        {scopes.map(({ policyId, consensus }) => {
          const policy = account.policies.find(({ id }) => id === policyId);
          return (
            <option key={policyId} value={policyId}>
              {policy
                ? `Policy ${policyId}: ${allowanceOf(account, balances, policy)}`
                : "The account's own signers"}{" "}
              (needs {counted(consensus.threshold, "approval")})
            </option>
          );
        })}
      </Select>
    </Field>
  );
}
