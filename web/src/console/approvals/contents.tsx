import type { ComponentChildren } from "preact";
import { quoted } from "../../sdk/account/words.js";
import type { Account, Payload, Payment } from "../../sdk/index.js";
import { Scrolled, Table } from "../parts.js";
import { inUnits } from "./assets.js";
import { payeeName } from "./book.js";
import type { Desk } from "./desk.js";
import { Glosses } from "./glosses.js";
import { counted } from "./text.js";
import { Words } from "./words.js";

/** On a phone. */
const ROWS_IN_SIGHT = 2;

interface Props {
  desk: Desk;
  account: Account;
  payload: Payload;
  /** The payload in words. */
  lines: readonly string[];
  outcomeOf?: ((payment: Payment) => ComponentChildren) | undefined;
}

/** What a payload does, from its bytes. A batch that only pays has its rows in a table. */
export function Contents({ desk, account, payload, lines, outcomeOf }: Props) {
  if (payload.kind !== "batch") {
    return (
      <>
        <Words lines={lines} />
        {payload.kind === "settings" && <Glosses desk={desk} account={account} lines={lines} />}
      </>
    );
  }
  const firstPart = lines.findIndex((line) => line.startsWith("Part 1 of "));
  const table = <Payments account={account} payload={payload} outcomeOf={outcomeOf} />;
  return payload.onlyPays(account) ? (
    <>
      <Words lines={lines.slice(0, firstPart)} />
      {table}
      <details>
        <summary>Every step, in words</summary>
        <Words lines={lines.slice(firstPart)} />
      </details>
    </>
  ) : (
    <>
      <Words lines={lines} />
      {outcomeOf && table}
    </>
  );
}

function Payments({ account, payload, outcomeOf }: Omit<Props, "desk" | "lines">) {
  const payments = payload.paymentsFor(account);
  const row = (payment: Payment) => {
    const { wallet, destination, memo, transfer_fee: fee } = payment;
    return [
      <>
        <strong>{wallet ? payeeName(account, wallet) : "Token account"}</strong>{" "}
        <code>{wallet ?? destination}</code>
        {memo !== undefined && <small class="quiet memo">Memo: {quoted(memo)}</small>}
      </>,
      <>
        <span class="figure unbroken">{inUnits(account, payment)}</span>
        {fee !== undefined && (
          <small class="quiet memo">
            less a fee of {inUnits(account, { ...payment, amount: fee })}
          </small>
        )}
      </>,
      outcomeOf?.(payment),
    ];
  };
  return (
    <>
      <Scrolled label={counted(payments.length, "payment")}>
        <div class="payments">
          <Table
            columns={["To", "Amount", ...(outcomeOf ? ["Outcome"] : [])]}
            rows={payments.map(row)}
          />
        </div>
      </Scrolled>
      {payments.length > ROWS_IN_SIGHT && (
        <small class="quiet">The table scrolls, and has {payments.length} rows.</small>
      )}
    </>
  );
}
