package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.client.account.ChainContext;
import dev.quorate.client.account.Execution;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.near.NearPublicKey;
import dev.quorate.core.near.NearTransaction;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Signs what an account has executed. The message is fixed in the same transaction as the
 * execution, and the first signature to be stored is the only one that is released.
 */
record Vault(Store store, Recorder recorder, Keyring keyring, Optional<SolanaNode> node) {
  private static final String WHERE = " WHERE consensus_key = ? AND transaction_index = ?";

  /** The chain's part of a message. */
  record Stamp(ChainContext context, @Nullable Long lastValidHeight) {}

  /** An executed transaction of an account. */
  record Job(Account account, Consensus consensus, AccountTransaction transaction) {}

  private record Stored(Stamp stamp, @Nullable Ed25519Signature signature) {}

  /** Call before the transaction, since it may ask the node. */
  Stamp stampFor(Payload payload, @Nullable ChainContext given) {
    if (payload instanceof Payload.Near && (given == null || given.nonce() == null)) {
      throw Refusal.invalid("executing NEAR actions needs a context with block_hash and nonce");
    }
    if (payload instanceof Payload.Solana
        && given != null
        && node.isPresent()
        && !usesDurableNonce(payload)) {
      // Nobody signs the context, and a false blockhash would waste the approvals for good.
      throw Refusal.invalid(
          "this server takes the blockhash from its RPC node; leave the context out");
    }
    if (!(payload instanceof Payload.Solana) || given != null) {
      return new Stamp(given == null ? new ChainContext(Bytes32.ZERO, null) : given, null);
    }
    if (usesDurableNonce(payload)) {
      throw Refusal.invalid(
          "a transaction with a durable nonce needs that nonce as the context's recent_blockhash");
    }
    SolanaNode.Blockhash latest =
        node.orElseThrow(
                () ->
                    Refusal.invalid(
                        "executing Solana instructions needs a context with recent_blockhash, since"
                            + " this server has no RPC node"))
            .latestBlockhash();
    return new Stamp(new ChainContext(latest.hash(), null), latest.lastValidHeight());
  }

  /** Within the execution's own transaction. */
  void clear(Sql sql, Job job, Stamp stamp) {
    keyOf(sql, job);
    sql.update(
        "DELETE FROM account_execution" + WHERE, job.consensus().key(), job.transaction().index());
    Bytes32 messageHash =
        job.transaction().payload() instanceof Payload.Statement
            ? null
            : Bytes32.sha256(messageOf(job, stamp).signedBytes());
    int added =
        sql.update(
            "INSERT INTO account_execution (consensus_key, transaction_index, block_hash,"
                + " near_nonce, last_valid_height, message_hash) VALUES (?, ?, ?, ?, CAST(? AS"
                + " BIGINT), ?) ON CONFLICT DO NOTHING",
            job.consensus().key(),
            job.transaction().index(),
            stamp.context().blockHash(),
            stamp.context().nonce(),
            stamp.lastValidHeight(),
            messageHash);
    if (added == 0) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "the vault has signed this very message for another transaction, and the chain would take"
              + " only one; use a newer blockhash or nonce");
    }
  }

  /** Signs if that has not been done, and broadcasts if there is a node. */
  Execution complete(Attempt attempt, Job job) {
    Execution signed = signed(attempt, job);
    boolean sent =
        job.transaction().payload() instanceof Payload.Solana
            && node.filter(rpc -> rpc.send(signed.bytes())).isPresent();
    return sent ? with(signed, Execution.Status.SENT) : signed;
  }

  /** As {@link #complete}, after asking the node what became of it. */
  Execution followUp(Attempt attempt, Job job) {
    if (node.isEmpty() || !(job.transaction().payload() instanceof Payload.Solana)) {
      return complete(attempt, job);
    }
    Execution signed = signed(attempt, job);
    Stored before = store.read(sql -> find(sql, job));
    // Another instance may have renewed it between the two reads.
    Long lastValidHeight =
        signed.signature().equals(before.signature()) ? before.stamp().lastValidHeight() : null;
    return switch (node.get().fateOf(signed.signature(), lastValidHeight)) {
      case LANDED -> with(signed, Execution.Status.LANDED);
      case FAILED -> with(signed, Execution.Status.FAILED);
      case PENDING -> with(signed, Execution.Status.SENT);
      case UNSEEN -> complete(attempt, job);
      case EXPIRED -> {
        renew(attempt, job, before);
        yield complete(attempt, job);
      }
    };
  }

  private void renew(Attempt attempt, Job job, Stored expired) {
    Stamp fresh = stampFor(job.transaction().payload(), null);
    recorder.run(
        attempt,
        transaction -> {
          Consensus now =
              Accounts.consensusWithKey(
                  new AccountTables(transaction.sql()).get(job.account().name()),
                  job.consensus().key());
          if (now.isStale(job.transaction().index())) {
            throw new Refusal(
                ErrorCode.STALE_PROPOSAL,
                "it expired without landing, and the signers have changed since; propose it again");
          }
          if (find(transaction.sql(), job).equals(expired)) {
            clear(transaction.sql(), job, fresh);
            new AccountTables(transaction.sql()).countChange();
            transaction.event(
                Map.of(
                    AuditField.DETAIL,
                    "signing again: " + expired.signature() + " expired and did not land"));
          }
          return true;
        });
  }

  private Execution signed(Attempt attempt, Job job) {
    // Also for a retry, so that the clearance is known to be witnessed before the key is used.
    Stored cleared =
        recorder.run(
            attempt.with(AuditField.SIGNER_KEY, job.account().vault()),
            transaction -> find(transaction.sql(), job));
    Stored stored = cleared;
    if (cleared.signature() == null) {
      Ed25519Signature made =
          keyring
              .sign(store.read(sql -> keyOf(sql, job)), messageOf(job, cleared.stamp()))
              .signature();
      stored =
          recorder.run(
              attempt,
              transaction -> {
                // A fleet key signs differently each time, and the chain knows a transaction by its
                // signature.
                transaction
                    .sql()
                    .update(
                        "UPDATE account_execution SET signature = ?"
                            + WHERE
                            + " AND signature IS NULL AND block_hash = ?",
                        made,
                        job.consensus().key(),
                        job.transaction().index(),
                        cleared.stamp().context().blockHash());
                new AccountTables(transaction.sql()).countChange();
                Stored winner = find(transaction.sql(), job);
                transaction.event(
                    Map.of(AuditField.DETAIL, "vault signature " + winner.signature()));
                return winner;
              });
    }
    if (stored.signature() == null) {
      throw new Refusal(
          ErrorCode.STORE_UNAVAILABLE, "another request is signing this again just now; try again");
    }
    return new Execution(
        stored.signature(),
        Blob.fromBytes(assemble(messageOf(job, stored.stamp()), stored.signature())),
        Execution.Status.SIGNED);
  }

  private static Message messageOf(Job job, Stamp stamp) {
    Payload payload = job.transaction().payload();
    ChainContext context = stamp.context();
    if (payload instanceof Payload.Solana solana) {
      return SolanaTransaction.compile(
          job.account().vaultAddress(), solana.instructions(), context.blockHash());
    }
    if (payload instanceof Payload.Near near) {
      return new NearTransaction(
          near.signer(),
          NearPublicKey.of(job.account().vault()),
          requireNonNull(context.nonce()),
          near.receiver(),
          context.blockHash(),
          near.actions());
    }
    return (Payload.Statement) payload;
  }

  private static byte[] assemble(Message message, Ed25519Signature signature) {
    if (message instanceof SolanaTransaction solana) {
      return solana.with(List.of(signature)).toBytes();
    }
    return message instanceof NearTransaction near
        ? near.toBorsh(signature)
        : message.signedBytes();
  }

  /** Such a transaction does not expire with a blockhash, so it could land beside a second one. */
  private static boolean usesDurableNonce(Payload payload) {
    Instruction first = ((Payload.Solana) payload).instructions().get(0);
    return first.program().equals(Transfer.SYSTEM_PROGRAM)
        && first.data().toHex().startsWith("04000000");
  }

  private static Stored find(Sql sql, Job job) {
    return sql.first(
            "SELECT * FROM account_execution" + WHERE,
            row ->
                new Stored(
                    new Stamp(
                        new ChainContext(
                            Bytes32.fromHex(row.text("block_hash")),
                            row.textOrNull("near_nonce") == null ? null : row.u64("near_nonce")),
                        row.textOrNull("last_valid_height") == null
                            ? null
                            : row.number("last_valid_height")),
                    Optional.ofNullable(row.textOrNull("signature"))
                        .map(Ed25519Signature::fromHex)
                        .orElse(null)),
            job.consensus().key(),
            job.transaction().index())
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.INVALID_STATE,
                    "transaction "
                        + job.transaction().index()
                        + " has not been executed, or has nothing for the vault to sign"));
  }

  private static StoredKey keyOf(Sql sql, Job job) {
    return KeyTable.requireUsable(sql, job.account().vault());
  }

  private static Execution with(Execution signed, Execution.Status status) {
    return new Execution(signed.signature(), signed.bytes(), status);
  }
}
