package dev.quorate.server.internal.account;

import dev.quorate.client.account.internal.StateJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountChecks;
import dev.quorate.core.account.internal.AccountKeys;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.account.internal.OperationDigests;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.keystore.GuessableKeys;
import dev.quorate.server.internal.keystore.KeyService;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.KeyUse;
import dev.quorate.server.internal.keystore.KeyUses;
import dev.quorate.server.internal.store.Store;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Creates accounts. */
record AccountService(Store store, Recorder recorder, KeyService keys, @Nullable String keyStore) {
  /** The whole of a new account but its key. Without a vault, a key is made for it. */
  record Definition(
      String name,
      @Nullable Ed25519PublicKey vault,
      int version,
      List<Signer> signers,
      int threshold,
      long timeLockSeconds,
      AddressBook book) {}

  AccountState create(Attempt attempt, Definition given) {
    Bytes32 key =
        OperationDigests.settingsKey(
            store.identity().id(), given.name(), Bytes32.random(new SecureRandom()));
    Consensus settings =
        Accounts.newConsensus(key, given.signers(), given.threshold(), given.timeLockSeconds());
    // Checked first, so that a refused definition leaves no key in a key store.
    AccountChecks.requireSound(given.name(), given.version(), settings, List.of());
    Account account =
        new Account(given.name(), vaultFor(given), given.version(), settings, List.of(), 0);
    return recorder.run(
        attempt.with(AuditField.SIGNER_KEY, account.vault()),
        transaction -> {
          AccountTables tables = new AccountTables(transaction.sql());
          Optional<AccountState> existing = tables.findState(given.name());
          if (existing.isPresent() || tables.isVault(account.vault())) {
            // A retry finds the account that it made, under the key that it got then.
            return existing
                .filter(
                    held ->
                        isUntouched(held.account(), account) && held.book().equals(given.book()))
                .orElseThrow(
                    () ->
                        new Refusal(
                            ErrorCode.ALREADY_EXISTS,
                            "that name, or that vault, belongs to an account"));
          }
          KeyTable.requireUsable(transaction.sql(), account.vault());
          KeyUses.claim(transaction.sql(), account.vault(), KeyUse.VAULT);
          RevokedSigners.requireNoneIn(transaction.sql(), account);
          GuessableKeys.requireNone(AccountKeys.ed25519(account), AccountKeys.ed25519(account));
          AccountState state = AccountState.of(account).withBook(given.book());
          tables.save(state);
          tables.countChange();
          OperationRows.addInParts(transaction, Map.of(), Json.compact(StateJson.write(state)));
          return state;
        });
  }

  private Ed25519PublicKey vaultFor(Definition given) {
    return Optional.ofNullable(given.vault())
        .or(() -> store.read(sql -> new AccountTables(sql).find(given.name())).map(Account::vault))
        .orElseGet(() -> keys.generate(keyStore, "vault of " + given.name()).publicKey());
  }

  private static boolean isUntouched(Account held, Account wanted) {
    return held.vault().equals(wanted.vault())
        && held.version() == wanted.version()
        && held.settings().members().equals(wanted.settings().members())
        && held.settings().threshold() == wanted.settings().threshold()
        && held.settings().timeLockSeconds() == wanted.settings().timeLockSeconds();
  }
}
