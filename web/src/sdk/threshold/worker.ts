// The worker's entry point. It holds one share for its whole life, and no call returns a secret.
import { ClientShare } from "./client-share.js";
import type { Commitments, Party, SigningPackage } from "./group.js";
import type { Scope } from "./transcripts.js";

export type Call =
  | { op: "unlock"; seed: ArrayBuffer; scope: Scope }
  | { op: "provePossession" }
  | { op: "commit"; client: Party }
  | { op: "sign"; signing: SigningPackage }
  | { op: "discard"; commitments: Commitments };

export type Answer = { id: number; result: unknown } | { id: number; failure: string };

let share: ClientShare | undefined;

function perform(call: Call): unknown {
  if (call.op === "unlock" && !share) {
    share = new ClientShare(new Uint8Array(call.seed), call.scope);
    return share.verifyingShare();
  }
  if (!share) {
    throw new Error("the worker has no share");
  }
  switch (call.op) {
    case "provePossession":
      return share.provePossession();
    case "commit":
      return share.commit(call.client);
    case "sign":
      return share.sign(call.signing);
    case "discard":
      return share.discard(call.commitments);
    default:
      throw new Error(`unexpected call ${call.op}`);
  }
}

self.onmessage = ({ data: { id, call } }: MessageEvent<{ id: number; call: Call }>) => {
  try {
    self.postMessage({ id, result: perform(call) } satisfies Answer);
  } catch (error) {
    self.postMessage({ id, failure: String(error) } satisfies Answer);
  }
};
