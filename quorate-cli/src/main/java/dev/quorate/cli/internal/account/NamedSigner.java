package dev.quorate.cli.internal.account;

import dev.quorate.core.Refusal;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.KeyWords;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Printable;
import java.io.File;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A signer as a command names it: {@code NAME=SIGNER}, a signer alone, or a person's name. */
record NamedSigner(Signer signer, Optional<String> name) {
  static final String HELP =
      "NAME=SIGNER, or SIGNER alone. SIGNER is a Solana address, a public key, a file with a key or"
          + " with the JSON of account signer, or the name of a person in the console. A file"
          + " NAME.key gives its name.";

  private static final String KEY_FILE = ".key";

  static NamedSigner read(String argument, Roster roster, Consumer<String> warn) {
    int equals = new File(argument).exists() ? -1 : argument.indexOf('=');
    Optional<String> given =
        Optional.of(argument.substring(0, Math.max(0, equals)).strip())
            .filter(name -> !name.isEmpty());
    String source = argument.substring(equals + 1);
    File file = new File(source);
    try {
      Signer signer = SignerArgument.read(source, warn);
      return new NamedSigner(signer, given.or(() -> nameOf(file)));
    } catch (Refusal unreadable) {
      // A person comes last, so that the server cannot put its own key in place of an address.
      if (file.exists() || source.length() >= Bytes32.LENGTH) {
        throw unreadable;
      }
      Signer signer =
          roster
              .keyOf(source)
              .orElseThrow(
                  () ->
                      unreadable.in(
                          "no person in the console is called " + Printable.quoted(source)));
      warn.accept("The server says that %s has the key %s.".formatted(source, KeyWords.of(signer)));
      return new NamedSigner(signer, given.or(() -> Optional.of(source)));
    }
  }

  Optional<AddressBook.Entry> entry() {
    return name.map(each -> new AddressBook.Entry(AddressBook.Kind.SIGNER, signer.key(), each));
  }

  NamedSigner permitted(Set<Permission> permissions) {
    return new NamedSigner(
        new Signer(signer.type(), signer.publicKey(), permissions, signer.rpId()), name);
  }

  private static Optional<String> nameOf(File file) {
    String name = file.getName();
    return name.endsWith(KEY_FILE) && name.length() > KEY_FILE.length()
        ? Optional.of(name.substring(0, name.length() - KEY_FILE.length()))
        : Optional.empty();
  }
}
