package dev.quorate.client.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.Endpoint;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.BadRows;
import dev.quorate.client.account.internal.BookJson;
import dev.quorate.client.account.internal.Pin;
import dev.quorate.client.account.internal.PinList.Occasion;
import dev.quorate.client.account.internal.ReportJson;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.client.account.internal.solana.BalanceJson;
import dev.quorate.client.account.internal.solana.DraftCheck;
import dev.quorate.client.account.internal.solana.DraftJson;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountChecks;
import dev.quorate.core.account.internal.Intent;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Transport;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Calls to a server's smart accounts. Every account that it returns has been held to its {@link
 * AccountPins}. Safe to share between threads.
 */
public final class AccountClient {
  private static final String ROOT = "/v1/accounts";

  // The server asks its node about each part of a batch before it answers.
  private static final Duration TIME_PER_PART = Duration.ofSeconds(1);

  private static final AccountPins PROCESS_PINS = AccountPins.inMemory();

  private final Endpoint endpoint;
  private final Transport transport;
  private final AccountPins pins;

  /** The account after an operation, the transaction that it touched, and what the vault signed. */
  public record Result(
      Account account, Optional<AccountTransaction> transaction, Optional<Execution> execution) {}

  /** With pins in memory, which it shares with the other clients of this process. */
  public AccountClient(Endpoint endpoint) {
    this(endpoint, PROCESS_PINS);
  }

  public AccountClient(Endpoint endpoint, AccountPins pins) {
    this.endpoint = endpoint;
    this.transport = Transports.to(endpoint);
    this.pins = pins;
  }

  /** As the authority. The vault is a key that the server holds, and that no other account has. */
  public Account create(
      String name,
      Ed25519PublicKey vault,
      int version,
      List<Signer> signers,
      int threshold,
      Duration timeLock) {
    return create(name, vault, version, signers, threshold, timeLock, AddressBook.EMPTY);
  }

  /** The same, with the first names of its address book. With no vault, the server makes one. */
  public Account create(
      String name,
      @Nullable Ed25519PublicKey vault,
      int version,
      List<Signer> signers,
      int threshold,
      Duration timeLock,
      AddressBook book) {
    ObjectNode body =
        Json.object()
            .put("name", name)
            .put("version", version)
            .put("threshold", threshold)
            .put("time_lock_seconds", timeLock.toSeconds());
    body.set("signers", Json.array(signers, AccountJson::write));
    if (vault != null) {
      body.put("vault", vault.toHex());
    }
    // An older server would refuse the field.
    if (!book.entries().isEmpty()) {
      body.set("book", Json.array(book.entries(), BookJson::write));
    }
    return pinned(name, transport.post(ROOT, body, AccountJson::read), Occasion.CREATED);
  }

  public Account account(String name) {
    return state(name).account();
  }

  /** The account with its fee limits and its passkeys' waivers. */
  public AccountState state(String name) {
    AccountState state = transport.get(path(name), StateJson::read);
    pinned(name, state.account(), Occasion.READ);
    return state;
  }

  /**
   * Pins the account at this server, if it has this settings key. That accepts a server that has
   * moved, or an account that was made anew, so take the key from somebody other than the server.
   */
  public Account pin(String name, Bytes32 settingsKey) {
    Account shown = transport.get(path(name), AccountJson::read);
    if (!shown.settings().key().equals(settingsKey)) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the server shows account " + name + " with another key, " + shown.settings().key());
    }
    return pinned(name, shown, Occasion.VOUCHED);
  }

  public AccountTransaction transaction(String name, long policyId, U64 index) {
    return transport.get(
        path(name) + "/transactions/" + index + "?policy_id=" + policyId,
        AccountJson::readTransaction);
  }

  /**
   * A request is taken once. If its reply is lost, read the transaction, and call {@link
   * #execution}.
   */
  public Result send(AccountRequest request) {
    Result result = post(request);
    try {
      // The next proof may be made from this state.
      pinned(request.account(), result.account(), Occasion.READ);
    } catch (Refusal refusal) {
      throw new Refusal(refusal.code(), "the request was taken; " + refusal.getMessage(), refusal);
    }
    return result;
  }

  /** All three layers at once: reads the nonces, has each prover sign, and sends. */
  public Result signAndSend(AccountRequest request, List<Prover> provers) {
    Account state = account(request.account());
    AccountRequest signed = request;
    for (Prover prover : provers) {
      signed = signed.signedBy(prover, state);
    }
    return send(signed);
  }

  /** Show these before anyone signs: they say if the payment may have been made already. */
  public List<String> warnings(AccountRequest request) {
    AccountRequest unsigned =
        AccountRequest.of(request.account(), request.policyId(), request.operation());
    try {
      return transport.post(
          path(request.account()) + "/warnings",
          RequestJson.write(unsigned),
          reply -> reply.get("warnings").list(ReportJson::readWords));
    } catch (Refusal refusal) {
      // An older server lacks the route.
      if (refusal.code() == ErrorCode.NOT_FOUND) {
        return List.of();
      }
      throw refusal;
    }
  }

  /** Empty if the vault has had nothing to sign for it, or the server is too old to say. */
  public Optional<ExecutionReport> executionReport(String name, long policyId, U64 index) {
    return transport.get(
        path(name) + "/transactions/" + index + "?policy_id=" + policyId,
        transaction -> transaction.optional("execution", ReportJson::read));
  }

  /** The signed bytes of a transaction's latest execution. It never signs or sends. */
  public Execution execution(String name, long policyId, U64 index) {
    return transport.post(
        path(name) + "/transactions/" + index + "/execution",
        Json.object().put("policy_id", policyId),
        RequestJson::readExecution);
  }

  /** What the vault holds, SOL first. */
  public List<Balance> balances(String name) {
    return transport.get(path(name) + "/balances", BalanceJson::readBalances);
  }

  /**
   * Has the server make a payload, and checks that it does what was asked and nothing else. The
   * refusal of a payout has a line for each bad row.
   */
  public Draft draft(String name, DraftRequest request) {
    AccountState state = state(name);
    try {
      Draft draft =
          transport.post(path(name) + "/drafts", DraftJson.write(request.spec()), DraftJson::read);
      DraftCheck.requireAsAsked(draft, request.spec(), state);
      return draft;
    } catch (Refusal refusal) {
      throw BadRows.spelledOut(refusal);
    }
  }

  /** Simulates a Solana payload or a batch. One that would fail is no refusal: see its error. */
  public Preview preview(String name, Payload payload) {
    return transportFor(payload)
        .post(
            path(name) + "/previews",
            Json.object().put("payload", Hex.encode(payload.toBytes())),
            BalanceJson::readPreview);
  }

  private Result post(AccountRequest request) {
    Transport patient =
        Intent.of(request.operation())
            .filter(Intent::executes)
            .map(intent -> transportFor(intent.payload()))
            .orElse(transport);
    try {
      return patient.post(
          path(request.account()) + "/operations",
          RequestJson.write(request),
          reply ->
              new Result(
                  AccountJson.read(reply.get("account")),
                  reply.optional("transaction", AccountJson::readTransaction),
                  reply.optional("execution", RequestJson::readExecution)));
    } catch (Refusal refusal) {
      // A sync that is signed anew takes the next index, and would pay again.
      if (refusal.code() == ErrorCode.UNREACHABLE
          && request.operation() instanceof Operation.Sync sync) {
        throw refusal.in(
            "transaction "
                + sync.index()
                + " may have been executed, so look at it before signing anew");
      }
      throw refusal;
    }
  }

  private Transport transportFor(Payload payload) {
    if (!(payload instanceof Payload.Batch batch)) {
      return transport;
    }
    Duration more = TIME_PER_PART.multipliedBy(batch.parts().size());
    return Transports.to(endpoint.withTimeout(endpoint.timeout().plus(more)));
  }

  private Account pinned(String name, Account shown, Occasion occasion) {
    AccountChecks.requireIs(name, shown);
    Pin seen = Pin.of(endpoint, shown);
    pins.change(known -> known.with(seen, occasion));
    return shown;
  }

  private static String path(String name) {
    return ROOT + "/" + AccountChecks.requireName(name);
  }
}
