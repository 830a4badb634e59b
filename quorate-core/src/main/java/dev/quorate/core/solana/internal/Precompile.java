package dev.quorate.core.solana.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Solana's three signature-checking programs. Here all data is within the instruction, which is at
 * index 0.
 */
public enum Precompile {
  ED25519("Ed25519SigVerify111111111111111111111111111", 32, 64),
  /**
   * The key is an Ethereum address, the signature ends in a recovery id of 0 or 1, and the hash is
   * Keccak-256.
   */
  SECP256K1("KeccakSecp256k11111111111111111111111111111", 20, 65),
  /** The key is compressed, S must be low, and the hash is SHA-256. */
  SECP256R1("Secp256r1SigVerify1111111111111111111111111", 33, 64);

  private static final int THIS_INSTRUCTION = 0xFFFF;

  private final String programId;
  private final int keyLength;
  private final int signatureLength;

  /** One signature to check. */
  public record Entry(Blob key, Blob signature, Blob message) {}

  Precompile(String programId, int keyLength, int signatureLength) {
    this.programId = programId;
    this.keyLength = keyLength;
    this.signatureLength = signatureLength;
  }

  public static Optional<Precompile> of(SolanaAddress program) {
    return Stream.of(values()).filter(each -> each.programId().equals(program)).findFirst();
  }

  public SolanaAddress programId() {
    return SolanaAddress.fromBase58(programId);
  }

  /** All offsets, then each key and signature, then each distinct message once. */
  public Instruction instruction(List<Entry> entries) {
    Checks.inRange("the number of signatures", entries.size(), 1, this == SECP256R1 ? 8 : 255);
    boolean compact = this == SECP256K1;
    int firstKey = compact ? 1 + 11 * entries.size() : 2 + 14 * entries.size();
    int end = firstKey + entries.size() * (keyLength + signatureLength);
    ByteWriter data =
        compact ? new ByteWriter().u8(entries.size()) : new ByteWriter().u8(entries.size()).u8(0);
    Map<Blob, Integer> messages = new LinkedHashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      Checks.inRange("a key's length", entry.key().length(), keyLength, keyLength);
      Checks.inRange(
          "a signature's length", entry.signature().length(), signatureLength, signatureLength);
      end += messages.putIfAbsent(entry.message(), end) == null ? entry.message().length() : 0;
      Checks.inRange("the instruction's length", end, 0, 0xFFFF);
      int key = firstKey + i * (keyLength + signatureLength);
      here(
          here(here(data.u16(key + keyLength)).u16(key))
              .u16(requireNonNull(messages.get(entry.message())))
              .u16(entry.message().length()));
    }
    entries.forEach(entry -> data.bytes(entry.key()).bytes(entry.signature()));
    messages.keySet().forEach(data::bytes);
    return new Instruction(programId(), List.of(), Blob.fromBytes(data.toBytes()));
  }

  /** Refuses offsets into other instructions. No signature is checked here. */
  public List<Entry> read(Blob data) {
    byte[] bytes = data.toBytes();
    ByteReader in = new ByteReader(bytes, ErrorCode.INVALID_INPUT);
    int count = in.u8();
    if (this != SECP256K1) {
      in.u8();
    }
    return in.list(
        count,
        () -> {
          Blob signature = slice(bytes, in.u16(), signatureLength, in);
          Blob key = slice(bytes, in.u16(), keyLength, in);
          return new Entry(key, signature, slice(bytes, in.u16(), in.u16(), in));
        });
  }

  private ByteWriter here(ByteWriter data) {
    return this == SECP256K1 ? data.u8(0) : data.u16(THIS_INSTRUCTION);
  }

  /** Also reads the instruction number that follows each offset. */
  private Blob slice(byte[] data, int offset, int length, ByteReader in) {
    int instruction = this == SECP256K1 ? in.u8() : in.u16();
    if ((instruction != 0 && instruction != THIS_INSTRUCTION) || offset + length > data.length) {
      throw in.malformed("an offset points into another instruction, or past the end");
    }
    return Blob.fromBytes(Arrays.copyOfRange(data, offset, offset + length));
  }
}
