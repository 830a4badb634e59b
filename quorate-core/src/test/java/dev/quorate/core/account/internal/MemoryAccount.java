package dev.quorate.core.account.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quorate.core.Samples;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** An account with its records and its clock, which takes real proofs as a server would. */
final class MemoryAccount {
  static final Payload MESSAGE = new Payload.Statement(Blob.fromHex("01"));
  static final SolanaAddress VAULT =
      new SolanaAddress(Bytes32.fromBytes(Samples.key(99).toBytes()));
  static final SolanaAddress PAYEE = new SolanaAddress(Samples.filled(98));

  private static final ObjectMapper JSON = new ObjectMapper();

  Account state;
  private AccountState rest;
  long now = 1_000_000;
  private final Map<Long, Shelf> shelves = new HashMap<>();

  private static final class Shelf implements AccountRules.Records {
    private final Map<U64, AccountTransaction> transactions = new HashMap<>();
    private final Map<String, AccountRules.Buffered> buffers = new HashMap<>();

    @Override
    public Optional<AccountTransaction> transaction(U64 index) {
      return Optional.ofNullable(transactions.get(index));
    }

    @Override
    public Optional<AccountRules.Buffered> buffer(Bytes32 creator, int index) {
      return Optional.ofNullable(buffers.get(creator + "/" + index));
    }

    @Override
    public void putBuffer(Bytes32 creator, int index, AccountRules.Buffered content) {
      buffers.put(creator + "/" + index, content);
    }
  }

  MemoryAccount(int threshold, List<Holder> holders) {
    this(2, threshold, holders);
  }

  MemoryAccount(int version, int threshold, List<Holder> holders) {
    Consensus settings =
        Accounts.newConsensus(Samples.filled(97), Holder.signers(holders), threshold, 0);
    state = new Account("test", Samples.key(99), version, settings, List.of(), 0);
    rest = AccountState.of(state);
  }

  AccountState whole() {
    return rest.with(state);
  }

  void become(AccountState whole) {
    rest = whole;
    state = whole.account();
  }

  static Payload payment(long lamports) {
    return new Payload.Solana(List.of(Transfer.ofSol(VAULT, PAYEE, U64.of(lamports))));
  }

  Member member(Holder holder) {
    return state.settings().member(holder.key());
  }

  Operation.Sync sync(Payload payload) {
    return new Operation.Sync(state.settings().nextIndex(), payload);
  }

  void change(Holder by, SettingsAction... actions) {
    apply(sync(new Payload.Settings(List.of(actions))), by);
  }

  AccountTransaction apply(Operation operation, Holder... by) {
    return apply(0, operation, List.of(by));
  }

  AccountTransaction apply(long policyId, Operation operation, List<Holder> by) {
    Consensus consensus = state.consensus(policyId);
    return submit(
        policyId,
        operation,
        by.stream().map(each -> proof(consensus, operation, each, each::prove)).toList());
  }

  /** Runs a payload at once, under the settings or a policy. */
  AccountTransaction run(long policyId, Payload payload, Holder... by) {
    return apply(
        policyId, new Operation.Sync(state.consensus(policyId).nextIndex(), payload), List.of(by));
  }

  /** Takes a payload through its vote, and returns the operation that runs it. */
  Operation approve(long policyId, Payload payload, Holder by) {
    U64 index = state.consensus(policyId).nextIndex();
    Stream.of(
            new Operation.CreateTransaction(index, payload),
            new Operation.CreateProposal(index, false),
            new Operation.Vote(index, payload, Operation.Choice.APPROVE))
        .forEach(operation -> apply(policyId, operation, List.of(by)));
    return new Operation.Execute(index, payload);
  }

  static Proof proof(
      Consensus consensus,
      Operation operation,
      Holder by,
      Function<Bytes32, Proof.Evidence> prove) {
    U64 nonce = consensus.member(by.key()).nextNonce();
    return new Proof(by.key(), nonce, prove.apply(operation.digest(consensus.key(), nonce)));
  }

  /** Signs a message at once, with evidence of the test's own making. */
  void syncWith(Holder by, Function<Bytes32, Proof.Evidence> prove) {
    submit(0, sync(MESSAGE), List.of(proof(state.settings(), sync(MESSAGE), by, prove)));
  }

  /** Returns the transaction that the operation touched, or null. */
  AccountTransaction submit(long policyId, Operation operation, List<Proof> proofs) {
    Shelf shelf = shelves.computeIfAbsent(policyId, id -> new Shelf());
    List<Actor> actors =
        new ProofChecker(
                state.consensus(policyId),
                whole().waivedPasskeys(policyId),
                operation,
                now,
                MemoryAccount::parse)
            .verify(proofs);
    AccountRules.Outcome outcome =
        new AccountRules(whole(), policyId, shelf, now).apply(operation, actors);
    become(outcome.state());
    if (outcome.transaction() != null) {
      shelf.transactions.put(outcome.transaction().index(), outcome.transaction());
    }
    outcome.parts().forEach(part -> shelf.transactions.put(part.index(), part));
    return outcome.transaction();
  }

  private static ClientData parse(byte[] bytes) {
    try {
      JsonNode json = JSON.readTree(bytes);
      return new ClientData(
          json.path("type").asText(),
          json.path("challenge").asText(),
          json.path("origin").asText(),
          json.path("crossOrigin").asBoolean());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
