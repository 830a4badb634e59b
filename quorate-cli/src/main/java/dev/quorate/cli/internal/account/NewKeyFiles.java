package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Base58;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes signers' Ed25519 keys, in the form that Solana's own tools write and read. */
final class NewKeyFiles {
  private NewKeyFiles() {}

  /** Makes none if one of the files exists. Returns each file with its address. */
  static ArrayNode create(List<Path> files) {
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      if (Files.exists(file) || !seen.add(file.toAbsolutePath().normalize())) {
        throw new Refusal(
            ErrorCode.ALREADY_EXISTS, file + " exists or is named twice, so no key was made");
      }
    }
    return Json.array(
        files, file -> Json.object().put("file", file.toString()).put("address", create(file)));
  }

  private static String create(Path file) {
    try (Ed25519PrivateKey key = Ed25519PrivateKey.generate(new SecureRandom());
        SecretBytes seed = key.seed()) {
      byte[] publicHalf = key.publicKey().toBytes();
      ArrayNode pair = seed.expose(Json::numbers).addAll(Json.numbers(publicHalf));
      DurableFiles.create(file, Json.compact(pair) + "\n");
      return Base58.encode(publicHalf);
    }
  }
}
