package dev.quorate.server.internal.console;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.auth.PersonKey;
import dev.quorate.server.internal.auth.PersonKeys;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.util.List;

/** Everyone who has joined, and their revocation by an authority. */
record Roster(Store store, Recorder recorder) {
  record Person(Caller caller, boolean revoked, List<PersonKey> keys) {
    boolean isRevocableBy(Caller other) {
      return !revoked
          && other.roles().contains(Role.AUTHORITY)
          && !other.name().equals(caller.name())
          && other.hasAllThatIsGivenTo(caller);
    }
  }

  /** Revoked people are here too, since their keys may still be signers of accounts. */
  List<Person> all() {
    return store.read(
        sql ->
            CallerService.people(sql).stream()
                .map(
                    each ->
                        new Person(
                            each.caller(),
                            each.revoked(),
                            new PersonKeys(sql).of(each.caller().name())))
                .toList());
  }

  /** Programs' credentials are the operator's to revoke, so this finds only people. */
  String revoke(Attempt attempt, Caller authority, String name) {
    Caller.requireName(name);
    return recorder.run(
        attempt.with(AuditField.DETAIL, name),
        transaction -> {
          Sql sql = transaction.sql();
          // Of two who revoke each other at once, one is left.
          if (!CallerService.isActive(sql, authority.name())) {
            throw new Refusal(ErrorCode.UNAUTHORIZED, authority.name() + " has been revoked");
          }
          if (name.equals(authority.name())) {
            throw new Refusal(
                ErrorCode.FORBIDDEN,
                "nobody revokes themselves; ask another authority, or the operator");
          }
          authority.requireAllThatIsGivenTo(
              CallerService.people(sql).stream()
                  .map(CallerService.Listed::caller)
                  .filter(person -> person.name().equals(name))
                  .findFirst()
                  .orElseThrow(
                      () -> new Refusal(ErrorCode.NOT_FOUND, "there is no person named " + name)));
          CallerService.revoke(sql, name, transaction.nowMs());
          return name;
        });
  }
}
