package dev.quorate.core.solana.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import java.util.List;
import java.util.Optional;

/** A note in a transaction, which anyone can read on the chain. */
public record Memo(String text) {
  public static final SolanaAddress PROGRAM =
      SolanaAddress.fromBase58("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");

  /** It ignores its accounts. The later versions need each of them to sign. */
  public static final SolanaAddress VERSION_1 =
      SolanaAddress.fromBase58("Memo1UhkJRfHyvLMcVucJwxXeuD728EqVDDwQDxFMNo");

  private static final SolanaAddress VERSION_4 =
      SolanaAddress.fromBase58("Memo4c2pN8afCj432Lb7RMVKi9PbQnnW7ewFFaV3oAH");

  /** Any version of the Memo program. */
  public static boolean isProgram(SolanaAddress program) {
    return List.of(PROGRAM, VERSION_1, VERSION_4).contains(program);
  }

  /** Empty for anything but exactly what {@link #toInstruction} gives. */
  public static Optional<Memo> decode(Instruction instruction) {
    return Optional.of(new Memo(new String(instruction.data().toBytes(), UTF_8)))
        .filter(memo -> memo.toInstruction().equals(instruction));
  }

  /** Put it just before its transfer: that is where Token-2022 looks for a required memo. */
  public Instruction toInstruction() {
    return new Instruction(PROGRAM, List.of(), Blob.fromBytes(text.getBytes(UTF_8)));
  }
}
