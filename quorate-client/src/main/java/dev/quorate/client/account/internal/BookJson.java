package dev.quorate.client.account.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;

/** The entries of an {@link AddressBook}. */
public final class BookJson {
  private BookJson() {}

  public static ObjectNode write(AddressBook.Entry entry) {
    return Json.object()
        .put("kind", entry.kind().name())
        .put("key", entry.key().toHex())
        .put("name", entry.name());
  }

  public static AddressBook.Entry read(Value json) {
    json.allowing("kind", "key", "name");
    return json.check(
        () ->
            new AddressBook.Entry(
                json.get("kind").choice(AddressBook.Kind.class),
                key(json.get("key")),
                json.get("name").text()));
  }

  /** In hex, or as a Solana address, which is never 64 characters long. */
  static Bytes32 key(Value json) {
    return json.text().length() < 2 * Bytes32.LENGTH
        ? json.text(SolanaAddress::fromBase58).bytes()
        : json.bytes32();
  }
}
