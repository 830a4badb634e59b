package dev.quorate.server.internal.console;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.auth.PersonKey;
import dev.quorate.server.internal.auth.PersonKeys;
import dev.quorate.server.internal.auth.WebAuthn;
import dev.quorate.server.internal.store.OneShots;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.Map;
import java.util.function.Function;

/**
 * Joining and logging in. Strangers can ask for both, so each is checked in a read first: only what
 * would succeed reaches a transaction, and other refusals stay under the audit log's cap. Each
 * returns a session's token.
 */
record People(Store store, Recorder recorder, Clock clock, KeyChecker checker) {
  private static final String LOG_IN = "Log in to Quorate. This moves no funds.";

  Caller offer(String invitation) {
    return read(shots -> Invitations.peek(shots, invitation));
  }

  /** With a passkey that was made for this invitation. */
  String join(Attempt attempt, String invitation, WebAuthn.Registration registration) {
    offer(invitation);
    WebAuthn.requireCredentialId(registration.credentialId());
    if (!WebAuthn.challengeOf(registration.clientDataJson()).equals(Challenge.hashOf(invitation))) {
      throw new Refusal(ErrorCode.UNAUTHORIZED, "that passkey was made for another invitation");
    }
    WebAuthn.Credential credential = checker.webAuthn().register(registration);
    String passkey = "passkey " + WebAuthn.compressedP256Key(credential).toHex();
    return recorder.run(
        attempt,
        transaction -> {
          String name = admit(attempt, transaction, invitation, passkey);
          new PersonKeys(transaction.sql())
              .register(name, registration.credentialId(), checker.settings().rpId(), credential);
          return CallerService.startSession(transaction, name);
        });
  }

  /** With a wallet, or with the passkey of somebody who has been revoked. */
  String join(Attempt attempt, String invitation, String nonce, KeyProof proof) {
    Function<OneShots, KeyChecker.Shown> check =
        shots ->
            checker.check(
                shots.sql(),
                proof,
                "Join Quorate as %s. This moves no funds."
                    .formatted(Invitations.peek(shots, invitation).name()),
                Challenge.find(shots, nonce));
    read(check);
    return recorder.run(
        attempt,
        transaction -> {
          PersonKey key = check.apply(transaction.oneShots()).record(transaction.sql());
          Challenge.spend(transaction.oneShots(), Challenge.idOf(nonce));
          String name = admit(attempt, transaction, invitation, key.toString());
          new PersonKeys(transaction.sql()).link(name, key, transaction.nowMs());
          return CallerService.startSession(transaction, name);
        });
  }

  /** It grants nothing, so it has no audit row. */
  Challenge challenge(Attempt attempt) {
    return store.write(
        sql -> {
          long nowMs = clock.millis();
          attempt.charge(sql, nowMs);
          return Challenge.issue(new OneShots(sql, nowMs));
        });
  }

  String logIn(Attempt attempt, WebAuthn.Assertion assertion) {
    String id = WebAuthn.challengeOf(assertion.clientDataJson());
    return logIn(
        attempt,
        id,
        shots -> {
          Challenge.requireUnspent(shots, id);
          return checker.check(shots.sql(), assertion);
        });
  }

  String logIn(Attempt attempt, String nonce, KeyProof.Wallet wallet) {
    return logIn(
        attempt,
        Challenge.idOf(nonce),
        shots -> checker.check(shots.sql(), wallet, LOG_IN, Challenge.find(shots, nonce)));
  }

  /** Ends every session of that person. Returns how many there were. */
  int logOut(Attempt attempt, Caller caller) {
    return recorder.run(
        attempt, transaction -> CallerService.endSessions(transaction, caller.name()));
  }

  private String logIn(
      Attempt attempt, String challengeId, Function<OneShots, KeyChecker.Shown> check) {
    read(shots -> holderOf(shots.sql(), check.apply(shots).key()));
    return recorder.run(
        attempt,
        transaction -> {
          PersonKey key = check.apply(transaction.oneShots()).record(transaction.sql());
          Challenge.spend(transaction.oneShots(), challengeId);
          String name = holderOf(transaction.sql(), key);
          transaction.event(Map.of(AuditField.CALLER, name, AuditField.DETAIL, "with " + key));
          return CallerService.startSession(transaction, name);
        });
  }

  /** Spends the invitation, and returns the new person's name. */
  private static String admit(
      Attempt attempt, Transaction transaction, String invitation, String key) {
    Caller invited = Invitations.take(transaction.oneShots(), invitation);
    attempt.markStranger(false);
    CallerService.addPerson(transaction, invited);
    transaction.event(
        Map.of(AuditField.CALLER, invited.name(), AuditField.DETAIL, invited + " with " + key));
    return invited.name();
  }

  private static String holderOf(Sql sql, PersonKey key) {
    String what = key.isPasskey() ? "that passkey" : key.toString();
    return new PersonKeys(sql)
        .holderOf(key)
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.UNAUTHORIZED, what + " is unknown here, or has been revoked"));
  }

  private <T> T read(Function<OneShots, T> work) {
    return store.read(sql -> work.apply(new OneShots(sql, clock.millis())));
  }
}
