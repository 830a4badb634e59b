package dev.quorate.core.account;

import dev.quorate.core.U64;
import dev.quorate.core.account.internal.OperationDigests;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;

/**
 * Something that a signer approves. It holds all that its digest covers, the payload itself
 * included, so a client computes the digest from what it shows.
 */
public sealed interface Operation {
  /** Approves and runs a payload in one request, as the transaction with the next index. */
  record Sync(U64 index, Payload payload) implements Operation {}

  /** Stores a payload as the transaction with the next index. */
  record CreateTransaction(U64 index, Payload payload) implements Operation {}

  /** Opens the vote on a transaction, or drafts it. */
  record CreateProposal(U64 index, boolean draft) implements Operation {}

  /** Opens the vote on a draft. */
  record Activate(U64 index, Payload payload) implements Operation {}

  /** Casts or changes a vote. */
  record Vote(U64 index, Payload payload, Choice choice) implements Operation {}

  /** Runs an approved transaction. For a batch that has run, runs again the parts that expired. */
  record Execute(U64 index, Payload payload) implements Operation {}

  /**
   * Stores a payload as the transaction with the next index, opens its vote, and may approve it.
   */
  record Propose(U64 index, Payload payload, boolean approve) implements Operation {}

  /**
   * Approves a transaction, and lets it run in the same step if nothing else is then needed. The
   * approval counts even if it does not run.
   */
  record ApproveAndExecute(U64 index, Payload payload) implements Operation {}

  /** Lets an Ed25519 key act for an external signer, in place of any earlier one. */
  record CreateSessionKey(Bytes32 signer, Member.Session session) implements Operation {}

  /** Ends a signer's session key. */
  record RevokeSessionKey(Bytes32 signer) implements Operation {}

  /** Begins a payload that will come in chunks. */
  record CreateBuffer(Buffer buffer, int finalSize) implements Operation {
    public CreateBuffer {
      Checks.inRange("a buffer's size", finalSize, 1, Buffer.MAX_BYTES);
    }
  }

  /** Adds a chunk. */
  record ExtendBuffer(Buffer buffer, Blob chunk) implements Operation {}

  /** Turns a full buffer into the transaction with the next index. */
  record CreateFromBuffer(Buffer buffer, U64 index) implements Operation {}

  /** Throws a buffer away. */
  record CloseBuffer(Buffer buffer) implements Operation {}

  /** A vote. */
  enum Choice {
    APPROVE,
    REJECT,
    CANCEL
  }

  /** Names one of a signer's buffers, and the hash that its content must have. */
  record Buffer(Bytes32 creator, int index, Bytes32 finalHash) {
    public static final int MAX_BYTES = 4000;

    public Buffer {
      Checks.inRange("a buffer's index", index, 0, 255);
    }
  }

  /** What a signer signs, with {@link Member#nextNonce}. */
  default Bytes32 digest(Bytes32 consensusKey, U64 nonce) {
    return OperationDigests.of(this, consensusKey).u64(nonce).sha256();
  }
}
