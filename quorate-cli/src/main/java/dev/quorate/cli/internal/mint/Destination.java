package dev.quorate.cli.internal.mint;

import dev.quorate.cli.internal.Output;
import dev.quorate.client.internal.Json;
import dev.quorate.client.mint.MintClient;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.mint.MintResult;
import dev.quorate.core.mint.MintTransaction;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a transaction is submitted. */
final class Destination {
  @Option(
      names = "--chain-id",
      required = true,
      paramLabel = "ID",
      description = "The ledger's chain id.")
  private String chainId;

  @Option(
      names = "--node",
      required = true,
      paramLabel = "NODE",
      description = "A Quorate server: its profile file or its URL.")
  private String node;

  @Mixin private MintNode access;

  U64 defaultTombstone() {
    return access.connect(node).status().defaultTombstone();
  }

  /** Returns the result code, which is the exit status. */
  int submit(MintTransaction tx, Output out) {
    if (tx.signatures().isEmpty()) {
      throw Refusal.invalid("the transaction has no signature; add some with mint sign");
    }
    MintClient ledger = access.connect(node);
    try {
      U64 block = ledger.submit(chainId, tx);
      out.result(
          Json.object()
              .put("result", MintResult.OK.toString())
              .put("block_index", block.toString())
              .put("hash", tx.prefix().hash().toHex()),
          "Ok: " + tx.prefix().kind() + " " + tx.prefix().hash() + " is in block " + block);
      return MintResult.OK.code();
    } catch (Refusal refusal) {
      out.note("quorate: " + refusal.getMessage() + " [" + refusal.code().wireName() + "]");
      return MintResult.of(refusal).code();
    }
  }
}
