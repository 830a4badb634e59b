package dev.quorate.cli.internal.mint;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.mint.MintTxPrefix;
import dev.quorate.core.mint.Recipient;
import dev.quorate.core.mint.TxPrefix;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a MintTx is made from. */
final class MintOptions {
  @Option(
      names = "--recipient",
      required = true,
      paramLabel = "ADDRESS",
      description = "A MobileCoin public address, in Base58.")
  private String recipient;

  @Option(names = "--token-id", required = true, paramLabel = "ID")
  private U64 tokenId;

  @Option(
      names = "--amount",
      required = true,
      paramLabel = "N",
      description = "In the token's smallest unit.")
  private U64 amount;

  @Option(
      names = "--fog-hint",
      paramLabel = "HEX",
      description = "The 84-byte hint for a fog recipient, made elsewhere.")
  private @Nullable String fogHint;

  @Option(
      names = "--fog-ingest-enclave-css",
      paramLabel = "FILE",
      description = "Accepted and unused: Quorate does not call fog services.")
  @Nullable Path unusedEnclave;

  @Mixin private Lifetime lifetime;

  TxPrefix prefix(Optional<Supplier<U64>> node) {
    return MintTxPrefix.to(
        Recipient.fromBase58(recipient),
        tokenId,
        amount,
        lifetime.nonce(null),
        Lifetime.orFromNode(lifetime.tombstone(), node),
        fogHint == null ? null : Blob.fromHex(fogHint));
  }
}
