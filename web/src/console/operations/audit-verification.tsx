import { useState } from "preact/hooks";
import type { AuditVerification } from "../../sdk/index.js";
import { Badge, Card, Failure, Key } from "../parts.js";
import type { Visit } from "../visit.js";
import { useAction } from "../work.js";
import { operator } from "./access.js";
import { AuditRows } from "./audit-rows.js";
import { count, Facts, Time } from "./values.js";

export function Verification({ visit }: { visit: Visit }) {
  const action = useAction();
  const [proof, setProof] = useState<AuditVerification>();
  const verify = async () => {
    setProof(undefined);
    setProof(await operator(visit).verifyAudit());
  };
  return (
    <Card
      title="Integrity"
      aside={
        <button type="button" aria-busy={action.busy} onClick={() => action.run(verify)}>
          Verify the log
        </button>
      }
    >
      <p role="status">
        {proof ? (
          <>
            <Badge tone="good">verified</Badge> The chain of {count(proof.rows, "row")} is whole.
          </>
        ) : (
          <span class="quiet">
            {action.busy ? "Reading every row…" : "Not checked yet. A check reads every row."}
          </span>
        )}
      </p>
      <Failure error={action.error} />
      {proof && (
        <Facts
          of={{
            "Last hash": <Key value={proof.headHash} whole />,
            Checkpoint: (
              <>
                Row {String(proof.checkpoint.position)}, <Time at={proof.checkpoint.time} />
              </>
            ),
            Restores: proof.restores.length === 0 ? "None" : <AuditRows rows={proof.restores} />,
          }}
        />
      )}
    </Card>
  );
}
