package dev.quorate.cli.internal.account;

import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Printable;
import dev.quorate.io.internal.Transport;
import dev.quorate.io.internal.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The console's people with their keys, oldest first, as the server lists them. */
public record Roster(Map<String, List<Signer>> keysByPerson) {
  /** Without those who are revoked. A server with no console has nobody. */
  public static Roster of(Transport server) {
    try {
      return server.get("/v1/people/roster", Roster::read);
    } catch (Refusal refusal) {
      if (refusal.code() != ErrorCode.NOT_FOUND) {
        throw refusal;
      }
      return new Roster(Map.of());
    }
  }

  public Optional<Signer> keyOf(String person) {
    return keysByPerson.getOrDefault(person, List.of()).stream().findFirst();
  }

  /** The payload's own words warn of keys with one name. Only the console knows of the others. */
  List<String> warningsAbout(List<Signer> signers, AddressBook book) {
    Set<Bytes32> voters =
        signers.stream()
            .filter(signer -> signer.may(Permission.VOTE))
            .map(Signer::key)
            .collect(Collectors.toSet());
    List<String> warnings = new ArrayList<>();
    keysByPerson.forEach(
        (person, keys) -> {
          List<Bytes32> votes = keys.stream().map(Signer::key).filter(voters::contains).toList();
          long names =
              votes.stream()
                  .map(key -> book.nameOf(AddressBook.Kind.SIGNER, key).orElse(key.toHex()))
                  .distinct()
                  .count();
          if (names > 1) {
            warnings.add(
                "WARNING, from the server: one person, %s, would hold %d votes."
                    .formatted(Printable.quoted(person), votes.size()));
          }
        });
    return warnings;
  }

  private static Roster read(Value reply) {
    Map<String, List<Signer>> people = new TreeMap<>();
    for (Value person : reply.get("people").list(each -> each)) {
      if (!person.get("revoked").bool()) {
        people.put(
            person.get("name").text(),
            person.get("keys").list(key -> AccountJson.readSigner(key.get("signer"))));
      }
    }
    return new Roster(people);
  }
}
