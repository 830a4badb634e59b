import type { SignerSet } from "../../sdk/index.js";
import { Key } from "../parts.js";
import { type Quorum, QuorumTree } from "../quorum-tree.js";
import { Deadline, Status } from "./values.js";

export function quorumOf(set: SignerSet, signers: readonly string[] = []): Quorum {
  return {
    threshold: set.threshold,
    members: set.keys.map((key) => {
      const signed = signers.includes(key);
      const note = signed ? "signed, since revoked" : "revoked";
      return { label: <Key value={key} />, signed, ...(set.revokedKeys.includes(key) && { note }) };
    }),
  };
}

export function SignerSetView({ set }: { set: SignerSet }) {
  const { amendment } = set;
  return (
    <div class="tile">
      <h3>
        Signer set {set.id} <Status of={set.compromised ? "compromised" : set.status} />
      </h3>
      <QuorumTree quorum={quorumOf(set)} />
      {amendment && (
        <>
          <p class="notice waiting">
            An amendment waits for its timelock, until <Deadline at={amendment.effectiveAt} />.
          </p>
          <QuorumTree
            quorum={{
              label: "Then it needs",
              threshold: amendment.threshold,
              members: amendment.keys.map((key) => ({
                label: <Key value={key} />,
                ...(!set.keys.includes(key) && { note: "new" }),
              })),
            }}
          />
        </>
      )}
    </div>
  );
}
