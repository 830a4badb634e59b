package dev.quorate.server.internal.console;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.auth.PersonKey;
import dev.quorate.server.internal.auth.PersonKeys;
import dev.quorate.server.internal.auth.WebAuthn;
import dev.quorate.server.internal.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds out which key made a proof. It writes nothing, so it can run in a read. */
record KeyChecker(ConsoleSettings settings, WebAuthn webAuthn) {
  /**
   * A key that has shown itself.
   *
   * @param counter a passkey's new count
   */
  record Shown(PersonKey key, PersonKeys.@Nullable Passkey passkey, long counter) {
    /** Returns the key, after storing a passkey's count. */
    PersonKey record(Sql sql) {
      if (passkey != null) {
        new PersonKeys(sql).count(passkey, counter);
      }
      return key;
    }
  }

  KeyChecker(ConsoleSettings settings) {
    this(settings, new WebAuthn(settings.rpId(), settings::allows));
  }

  Shown check(Sql sql, KeyProof proof, String statement, Challenge challenge) {
    if (proof instanceof KeyProof.Passkey passkey) {
      if (!WebAuthn.challengeOf(passkey.assertion().clientDataJson())
          .equals(challenge.toConfirm(statement))) {
        throw unauthorized("the passkey signed something else");
      }
      return check(sql, passkey.assertion());
    }
    KeyProof.Wallet wallet = (KeyProof.Wallet) proof;
    if (!settings.allows(wallet.origin())) {
      throw unauthorized("the wallet signed in at an origin that is not this console's");
    }
    return wallet
        .signerOf(statement, challenge)
        .map(key -> new Shown(key, null, 0))
        .orElseThrow(
            () ->
                unauthorized(
                    "that is not the signature of "
                        + wallet.address()
                        + " for this request; a smart-contract wallet cannot make one"));
  }

  /** The caller has matched the assertion's challenge to one that it issued. */
  Shown check(Sql sql, WebAuthn.Assertion assertion) {
    PersonKeys.Passkey passkey =
        new PersonKeys(sql)
            .passkeyWithId(assertion.credentialId())
            .orElseThrow(() -> unauthorized("that passkey is unknown here, or has been revoked"));
    return new Shown(
        passkey.key(), passkey, webAuthn.authenticate(assertion, passkey.credential()));
  }

  private static Refusal unauthorized(String why) {
    return new Refusal(ErrorCode.UNAUTHORIZED, why);
  }
}
