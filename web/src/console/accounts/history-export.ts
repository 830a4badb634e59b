// An account's whole history for a bookkeeper: a line for each payment, and one for anything else.
import { type Account, fromBaseUnits, type Payment } from "../../sdk/index.js";
import { assetSymbol } from "../approvals/assets.js";
import { payeeName, signerName, signerNames } from "../approvals/book.js";
import { accountsOf, type Desk } from "../approvals/desk.js";
import { headlineOf } from "../approvals/headline.js";
import { historyOf, type Proposal } from "../approvals/proposals.js";
import { carrierOf, statusOf } from "../approvals/status.js";
import { type Cell, csvLine } from "../csv.js";
import { saveCsv } from "../download.js";

const COLUMNS = [
  "number",
  "policy",
  "proposed_utc",
  "executed_utc",
  "outcome",
  "what",
  "amount",
  "asset",
  "mint",
  "transfer_fee",
  "payee",
  "payee_address",
  "memo",
  "proposer",
  "approved_by",
  "transaction_id",
  "details",
] as const;

type Line = Partial<Record<(typeof COLUMNS)[number], Cell>>;

/** Saves all of it, or no file at all. */
export async function exportHistory(desk: Desk, { name }: Account): Promise<void> {
  const account = await accountsOf(desk.visit).account(name);
  const lines: Line[] = [];
  for await (const proposal of historyOf(desk.visit, account)) {
    lines.push(...linesOf(desk, proposal));
  }
  const rows = lines.map((line) => COLUMNS.map((column) => line[column]));
  saveCsv(`${name}-history.csv`, [COLUMNS, ...rows].map(csvLine));
}

function linesOf(desk: Desk, proposal: Proposal): Line[] {
  const { account, policyId } = proposal.scope;
  const { index, payload, proposer, approvals, created_at } = proposal.transaction;
  const common: Line = {
    number: index,
    policy: policyId === 0 ? undefined : String(policyId),
    proposed_utc: utc(created_at),
    what: headlineOf(account, payload),
    proposer: proposer && signerName(desk, account, proposer),
    approved_by: signerNames(desk, account, approvals).join(", "),
    details: payload.onlyPays(account) ? undefined : payload.inWords(account).join("; "),
  };
  const payments = payload.paymentsFor(account);
  return payments.length === 0
    ? [{ ...common, ...outcomeOf(desk, proposal) }]
    : payments.map((payment) => ({
        ...common,
        ...outcomeOf(desk, carrierOf(proposal, payment.part)),
        ...paid(account, payment),
      }));
}

function outcomeOf(desk: Desk, proposal: Proposal): Line {
  const { execution } = proposal.transaction;
  return {
    outcome: statusOf(desk.visit, proposal).label,
    executed_utc: utc(execution?.executed_at),
    transaction_id: execution?.transaction_id,
  };
}

function paid(account: Account, payment: Payment): Line {
  const { amount, decimals, mint, transfer_fee: fee, wallet, destination, memo } = payment;
  return {
    amount: fromBaseUnits(amount, decimals),
    asset: assetSymbol(account, mint),
    mint,
    transfer_fee: fee === undefined ? undefined : fromBaseUnits(fee, decimals),
    payee: wallet && payeeName(account, wallet),
    payee_address: wallet ?? destination,
    memo,
  };
}

const utc = (seconds: number | undefined) =>
  seconds === undefined ? undefined : new Date(seconds * 1000).toISOString().replace(".000", "");
