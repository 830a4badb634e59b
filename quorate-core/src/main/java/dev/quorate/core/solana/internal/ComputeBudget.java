package dev.quorate.core.solana.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One instruction of Solana's ComputeBudget program. */
public record ComputeBudget(Setting setting, U64 value) {
  public static final SolanaAddress PROGRAM =
      SolanaAddress.fromBase58("ComputeBudget111111111111111111111111111111");

  /** Tag 0 once set a limit and a fee together, and the runtime refuses it. */
  public enum Setting {
    HEAP_BYTES(1, Integer.BYTES),
    UNIT_LIMIT(2, Integer.BYTES),
    /** In millionths of a lamport for each unit of the limit, used or not. */
    UNIT_PRICE(3, Long.BYTES),
    LOADED_BYTES(4, Integer.BYTES);

    private final int tag;
    private final int width;

    Setting(int tag, int width) {
      this.tag = tag;
      this.width = width;
    }
  }

  /** As the runtime reads it, which ignores accounts and any bytes after the value. */
  public static Optional<ComputeBudget> read(Blob data) {
    byte[] bytes = data.toBytes();
    return Stream.of(Setting.values())
        .filter(setting -> bytes.length > setting.width && bytes[0] == setting.tag)
        .findFirst()
        .map(
            setting -> {
              ByteReader in = new ByteReader(bytes, ErrorCode.INVALID_INPUT);
              in.u8();
              return new ComputeBudget(
                  setting, setting.width == Long.BYTES ? in.u64() : U64.of(in.u32()));
            });
  }

  /** Empty for anything but exactly what {@link #toInstruction} gives. */
  public static Optional<ComputeBudget> decode(Instruction instruction) {
    return read(instruction.data()).filter(budget -> budget.toInstruction().equals(instruction));
  }

  public Instruction toInstruction() {
    ByteWriter out = new ByteWriter().u8(setting.tag);
    return new Instruction(
        PROGRAM,
        List.of(),
        Blob.fromBytes(
            (setting.width == Long.BYTES ? out.u64(value) : out.u32(value.bits())).toBytes()));
  }
}
