import type { Balance, SettingsAction } from "../../sdk/index.js";
import { PayForm, payingScopes } from "../accounts/pay.js";
import { ruleOf } from "../accounts/rule.js";
import { toLamports, toSol } from "../accounts/sol.js";
import { payeeName } from "../approvals/book.js";
import type { AtAccount } from "../approvals/desk.js";
import { ChangeForm, type FormProps } from "../approvals/proposing.js";
import { inAList, nowSeconds, shortened, typed, when } from "../approvals/text.js";
import { Facts } from "../operations/values.js";
import { Badge, Card, Empty, Key, Opener } from "../parts.js";
import { Change } from "./change.js";
import { AmountField, PeriodField } from "./fields.js";
import { PolicyForm } from "./policy-form.js";
import { allowanceOf, amountOf, every, type Policy } from "./policy-words.js";

type Props = AtAccount & { balances: readonly Balance[] };

export function Policies({ balances, ...at }: Props) {
  return (
    <>
      <div class="page-head">
        <p class="quiet">A policy lets chosen people spend a little, without the full vote.</p>
        <Change {...at} label="New policy" icon="plus">
          {(form) => <PolicyForm {...form} balances={balances} />}
        </Change>
      </div>
      {at.account.policies.length === 0 && <Empty>No policies yet.</Empty>}
      {at.account.policies.map((policy) => (
        <PolicyCard key={policy.id} {...at} balances={balances} policy={policy} />
      ))}
    </>
  );
}

function PolicyCard({ balances, policy, ...at }: Props & { policy: Policy }) {
  const { desk, account } = at;
  const { id, terms, consensus, fee_budget: budget } = policy;
  const { starts_at: start = 0, expires_at: end = 0 } = terms;
  const limit = "spending_limit" in terms ? terms.spending_limit : undefined;
  const payees = limit?.destinations?.map((each) => payeeName(account, each) ?? shortened(each));
  const now = nowSeconds();
  const idle = (now < start && "Not started") || (end !== 0 && now >= end && "Ended");
  return (
    <Card title={`Policy ${id}`} aside={idle && <Badge tone="plain">{idle}</Badge>}>
      <p class="headline sentence">{allowanceOf(account, balances, policy)}</p>
      <Spent {...at} balances={balances} policy={policy} />
      <Facts
        of={{
          Who: ruleOf(desk, account, consensus),
          Payees: limit && (payees?.length ? inAList(payees) : "Anyone"),
          Programs:
            "allowed_programs" in terms
              ? terms.allowed_programs.map((each) => (
                  <p key={each}>
                    <Key value={each} whole />
                  </p>
                ))
              : undefined,
          "Fees and rent":
            budget && `Up to ${toSol(budget.lamports)} SOL ${every(budget.period_seconds)}`,
          From: start === 0 ? undefined : when(start),
          Until: end === 0 ? undefined : when(end),
        }}
      />
      <div class="buttons">
        {limit && !idle && payingScopes(at).some(({ policyId }) => policyId === id) && (
          <Opener label="Pay" title={`Pay under policy ${id}`} icon="pay" primary small>
            {(close) => <PayForm {...at} balances={balances} policyId={id} close={close} />}
          </Opener>
        )}
        <Change {...at} label="Change" title={`Change policy ${id}`}>
          {(form) => <PolicyForm {...form} balances={balances} policy={policy} />}
        </Change>
        <Change {...at} label="Fee budget" title={`Fee budget of policy ${id}`}>
          {(form) => <BudgetForm {...form} policy={policy} />}
        </Change>
        <Change {...at} label="Remove" title={`Remove policy ${id}`}>
          {(form) => (
            <ChangeForm {...form} actions={() => [{ remove_policy: id }]}>
              <p>
                Nothing more can run under it, and its transactions leave this account's history.
                Export the history first if you need them. The audit log keeps them.
              </p>
            </ChangeForm>
          )}
        </Change>
      </div>
    </Card>
  );
}

function Spent({ account, balances, policy }: Props & { policy: Policy }) {
  if (!("spending_limit" in policy.terms)) {
    return null;
  }
  const { mint, amount, period_seconds } = policy.terms.spending_limit;
  const spent = nowSeconds() < policy.period_start + period_seconds ? policy.spent : 0n;
  const left = BigInt(amount) > spent ? BigInt(amount) - spent : 0n;
  const said = (units: bigint) => amountOf(account, balances, mint, units);
  return (
    <div>
      <meter
        aria-label="Spent in this period"
        max={1}
        value={Number(spent) / (Number(amount) || 1)}
      />
      <small class="quiet">
        {said(spent)} spent in this period, {said(left)} left
      </small>
    </div>
  );
}

function BudgetForm({ policy: { id, fee_budget: held }, ...form }: FormProps & { policy: Policy }) {
  function actions(values: FormData): SettingsAction[] {
    const lamports = toLamports(typed(values, "amount"));
    const period_seconds = Number(values.get("period"));
    const isSame = lamports === held?.lamports && period_seconds === held.period_seconds;
    return isSame ? [] : [{ set_fee_budget: { id, lamports, period_seconds } }];
  }
  return (
    <ChangeForm {...form} actions={actions}>
      <div class="columns">
        <AmountField
          label="Fee budget"
          hint="In SOL, for network fees and new token accounts' rent."
          initial={held && toSol(held.lamports)}
        />
        <PeriodField initial={held?.period_seconds} />
      </div>
    </ChangeForm>
  );
}
