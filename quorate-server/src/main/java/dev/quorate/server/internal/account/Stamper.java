package dev.quorate.server.internal.account;

import dev.quorate.client.account.ChainContext;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.client.solana.internal.TransactionError;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.io.internal.Backoff;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Settles the chain's part of a message. With a node, it also tries the message out, unsigned. */
record Stamper(Optional<SolanaRpc> node) {
  // A provider's next node may not lag.
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  boolean hasNode() {
    return node.isPresent();
  }

  /** Call before the store's transaction, since it may wait for the node. */
  Stamp stamp(Ed25519PublicKey vault, Payload payload, @Nullable ChainContext given) {
    if (payload instanceof Payload.Near && (given == null || given.nonce() == null)) {
      throw Refusal.invalid("executing NEAR actions needs a context with block_hash and nonce");
    }
    if (!(payload instanceof Payload.OnSolana solana)) {
      return given == null ? Stamp.NONE : new Stamp(given, null);
    }
    boolean durable = DurableNonces.usedBy(solana);
    if (given == null && durable) {
      throw Refusal.invalid(
          "a transaction with a durable nonce needs that nonce as the context's recent_blockhash");
    }
    if (node.isEmpty()) {
      if (!solana.tables().isEmpty()) {
        throw Refusal.invalid(
            "this server has no RPC node, so it cannot check what a lookup table holds");
      }
      if (given == null) {
        throw Refusal.invalid(
            "executing Solana instructions needs a context with recent_blockhash, since this server"
                + " has no RPC node");
      }
      return new Stamp(given, null);
    }
    if (given != null && !durable) {
      // Nobody signs the context, and the end of a caller's blockhash cannot be known.
      throw Refusal.invalid(
          "this server takes the blockhash from its RPC node; leave the context out");
    }
    solana.tables().forEach(table -> LookupTables.requireAsApproved(node.get(), table));
    return Backoff.retry(
        PATIENCE,
        refusal -> refusal.code() == ErrorCode.RPC_UNAVAILABLE,
        refusal -> {},
        () ->
            given == null
                ? withLatestBlockhash(node.get(), vault, solana)
                : withDurableNonce(node.get(), new VaultMessage(vault, solana, given)));
  }

  private static Stamp withLatestBlockhash(
      SolanaRpc node, Ed25519PublicKey vault, Payload.OnSolana payload) {
    SolanaRpc.At<SolanaRpc.Blockhash> latest = node.latestBlockhash();
    ChainContext context = new ChainContext(latest.value().hash(), null);
    SolanaTransaction unsigned = new VaultMessage(vault, payload, context).onSolana();
    Optional<TransactionError> error = node.simulate(unsigned, latest.slot()).value();
    if (error.filter(each -> each.is("BlockhashNotFound")).isPresent()) {
      throw new Refusal(
          ErrorCode.RPC_UNAVAILABLE,
          "Solana's RPC node does not know the blockhash that it has just given; try again");
    }
    requireRuns(unsigned, error);
    return new Stamp(context, new Stamp.Life(latest.slot(), latest.value().lastValidHeight()));
  }

  private static Stamp withDurableNonce(SolanaRpc node, VaultMessage message) {
    SolanaRpc.At<Optional<TransactionError>> trial = node.simulate(message.onSolana(), 0);
    requireRuns(message.onSolana(), trial.value());
    // Solana takes a recent blockhash too, and then the nonce says nothing of the message's end.
    if (!DurableNonces.isCurrent(node, message, SolanaRpc.Commitment.CONFIRMED, trial.slot())) {
      throw Refusal.invalid("the context's recent_blockhash is not what the nonce account holds");
    }
    return new Stamp(message.context(), new Stamp.Life(trial.slot(), null));
  }

  private static void requireRuns(SolanaTransaction unsigned, Optional<TransactionError> error) {
    if (error.isPresent()) {
      throw new Refusal(
          ErrorCode.SIMULATION_FAILED,
          "nothing was signed or executed, because it would fail on Solana: "
              + error.get().inWords(unsigned.instructions()));
    }
  }
}
