package dev.quorate.server.internal.console;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.auth.PersonKey;
import dev.quorate.server.internal.auth.PersonKeys;
import dev.quorate.server.internal.store.Sql;
import java.util.Map;
import java.util.Optional;

/**
 * A person's changes to their own wallets. A log-in is not enough for one, since a token can be
 * stolen from a tab: a key that the person already holds must sign for that very change.
 */
record WalletLinks(Recorder recorder, KeyChecker checker) {
  /** The new wallet signs the same statement, to show that it is theirs. */
  PersonKey link(
      Attempt attempt, String name, String nonce, KeyProof.Wallet wallet, KeyProof confirmation) {
    String statement =
        "Let wallet %s log in to Quorate as %s. This moves no funds."
            .formatted(wallet.address(), name);
    return recorder.run(
        attempt.with(AuditField.DETAIL, "wallet " + wallet.address()),
        transaction -> {
          Challenge challenge = Challenge.find(transaction.oneShots(), nonce);
          PersonKey key = checker.check(transaction.sql(), wallet, statement, challenge).key();
          confirm(transaction, name, confirmation, statement, challenge);
          new PersonKeys(transaction.sql()).link(name, key, transaction.nowMs());
          return key;
        });
  }

  /**
   * Another key confirms, so one is always left. Every log-in of the person ends, as the wallet may
   * have started some. Returns how many there were.
   */
  int unlink(Attempt attempt, String name, String nonce, String address, KeyProof confirmation) {
    return recorder.run(
        attempt,
        transaction -> {
          PersonKeys keys = new PersonKeys(transaction.sql());
          PersonKey wallet =
              keys.of(name).stream()
                  .filter(key -> key.hasAddress(address))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new Refusal(
                              ErrorCode.NOT_FOUND, name + " has no wallet with that address"));
          String statement =
              "Stop wallet %s from logging in to Quorate as %s. This moves no funds."
                  .formatted(address, name);
          Challenge challenge = Challenge.find(transaction.oneShots(), nonce);
          if (confirm(transaction, name, confirmation, statement, challenge).equals(wallet)) {
            throw new Refusal(
                ErrorCode.FORBIDDEN, "a wallet is unlinked by another of the person's keys");
          }
          keys.unlink(wallet);
          transaction.event(Map.of(AuditField.DETAIL, wallet));
          return CallerService.endSessions(transaction, name);
        });
  }

  /** Spends the challenge, and returns the key that confirmed. */
  private PersonKey confirm(
      Transaction transaction, String name, KeyProof proof, String statement, Challenge challenge) {
    Sql sql = transaction.sql();
    PersonKey key = checker.check(sql, proof, statement, challenge).record(sql);
    if (!new PersonKeys(sql).holderOf(key).equals(Optional.of(name))) {
      throw new Refusal(
          ErrorCode.FORBIDDEN,
          "confirm this with a passkey or wallet that " + name + " already has");
    }
    Challenge.spend(transaction.oneShots(), Challenge.idOf(challenge.nonce()));
    return key;
  }
}
