import type { SettingsAction } from "../../sdk/index.js";
import { toLamports, toSol } from "../accounts/sol.js";
import { type AtAccount, scopesOf, votersOf } from "../approvals/desk.js";
import { ChangeForm } from "../approvals/proposing.js";
import { counted, duration, typed } from "../approvals/text.js";
import { Card, Key, Row, Rows } from "../parts.js";
import { Change } from "./change.js";
import { AmountField, newThreshold, StaleHint, ThresholdField, TimeLockField } from "./fields.js";
import { Sessions } from "./sessions.js";
import { Signers } from "./signers.js";

export function Settings(at: AtAccount) {
  return (
    <>
      <Signers {...at} />
      <Card title="Rules">
        <Rows>
          <Threshold {...at} />
          <TimeLock {...at} />
          <FeeCap {...at} />
          <Verification {...at} />
          <Version {...at} />
          <Row
            title="Enforced by this server"
            detail="It holds the account's funds under these rules, so its operator is trusted."
          />
        </Rows>
        <details>
          <summary>For the command line</summary>
          <p>
            The account's key, to pin it by: <Key value={at.account.settings.key} whole />
          </p>
        </details>
      </Card>
      <Sessions {...at} />
    </>
  );
}

function Threshold(at: AtAccount) {
  const { settings } = at.account;
  const voters = votersOf(settings).length;
  return (
    <Row
      title={`Needs ${counted(settings.threshold, "approval")}`}
      detail={`${counted(voters, "signer")} can approve.`}
    >
      <Change {...at} label="Change" title="Change the approvals needed">
        {(form) => (
          <ChangeForm {...form} actions={(values) => newThreshold(at.account, values)}>
            <ThresholdField voters={voters} initial={settings.threshold} />
            <StaleHint />
          </ChangeForm>
        )}
      </Change>
    </Row>
  );
}

function TimeLock(at: AtAccount) {
  const lock = at.account.settings.time_lock_seconds;
  function actions(values: FormData): SettingsAction[] {
    const seconds = Number(values.get("time_lock"));
    return seconds === lock ? [] : [{ set_time_lock: seconds }];
  }
  return (
    <Row
      title={lock === 0 ? "No time lock" : `Time lock of ${duration(lock)}`}
      detail="The wait between the last approval and execution."
    >
      <Change {...at} label="Change" title="Change the time lock">
        {(form) => (
          <ChangeForm {...form} actions={actions}>
            <TimeLockField initial={lock} />
            <StaleHint />
          </ChangeForm>
        )}
      </Change>
    </Row>
  );
}

function FeeCap(at: AtAccount) {
  const cap = at.account.priority_fee_cap ?? 0n;
  function actions(values: FormData): SettingsAction[] {
    const lamports = toLamports(typed(values, "amount"));
    return lamports === cap ? [] : [{ set_priority_fee_cap: lamports }];
  }
  return (
    <Row
      title={`Priority fees of up to ${toSol(cap)} SOL`}
      detail="The most that one transaction may offer, to land sooner on a busy network."
    >
      <Change {...at} label="Change" title="Change the fee cap">
        {(form) => (
          <ChangeForm {...form} actions={actions}>
            <AmountField
              label="Fee cap"
              hint="In SOL, for each transaction."
              initial={toSol(cap)}
            />
          </ChangeForm>
        )}
      </Change>
    </Row>
  );
}

function Verification(at: AtAccount) {
  const isWaived = scopesOf(at.account).some(({ consensus }) =>
    consensus.members.some((member) => member.verification_waived),
  );
  return isWaived ? (
    <Row
      title="Some passkeys may sign without a PIN or a biometric"
      detail="They were signers before that was required."
    >
      <Change {...at} label="Require" title="Require passkey verification">
        {(form) => (
          <ChangeForm {...form} actions={() => [{ require_user_verification: {} }]}>
            <p>
              Every passkey will have to check a PIN or a biometric, and cannot sign inside another
              site's frame. This cannot be undone. Approve it with the passkeys themselves, not with
              session keys: that shows that enough signers can go on. Their session keys end, and
              earlier proposals that they could vote on go stale.
            </p>
          </ChangeForm>
        )}
      </Change>
    </Row>
  ) : null;
}

function Version(at: AtAccount) {
  return at.account.version === 1 ? (
    <Row title="Only Solana wallets can be signers" detail="This account is of version 1.">
      <Change {...at} label="Migrate" title="Migrate to version 2">
        {(form) => (
          <ChangeForm {...form} actions={() => [{ migrate_to_v2: {} }]}>
            <p>
              Version 2 also allows passkeys and Ethereum wallets as signers. The address and the
              funds stay as they are. This cannot be undone.
            </p>
          </ChangeForm>
        )}
      </Change>
    </Row>
  ) : null;
}
