package dev.quorate.client.solana.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.internal.TokenProgram;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The extensions of a Token-2022 mint or token account: each one's data, by its type. */
public record Extensions(Map<Integer, Blob> byType) {
  /** Stands for data that ends in the middle of an extension. */
  static final int UNREADABLE = -1;

  static final int TOKEN_ACCOUNT_BYTES = 165;

  private static final int MULTISIG_BYTES = 355;
  private static final int HEADER_BYTES = 4;

  /**
   * Empty unless the account is of this kind.
   *
   * @param plainBytes the size of one without extensions
   * @param kind the byte that follows a token account's length in one with extensions
   */
  static Optional<Extensions> of(ChainAccount account, int plainBytes, int kind) {
    TokenProgram program = TokenProgram.of(account.owner()).orElse(null);
    int length = account.data().length();
    if (program != null && length == plainBytes) {
      return Optional.of(new Extensions(Map.of()));
    }
    if (program != TokenProgram.TOKEN_2022
        || length <= TOKEN_ACCOUNT_BYTES
        || length == MULTISIG_BYTES) {
      return Optional.empty();
    }
    ByteReader in = account.reader();
    in.bytes(TOKEN_ACCOUNT_BYTES);
    return in.u8() == kind ? Optional.of(read(in, length)) : Optional.empty();
  }

  /** Empty if the account lacks it. Refuses data that is not of this extension's size. */
  Optional<ByteReader> find(int type, int size) {
    Blob data = byType.get(type);
    if (data != null && data.length() != size) {
      throw Refusal.invalid(
          "the node shows Token-2022's extension %d with %d bytes, not %d"
              .formatted(type, data.length(), size));
    }
    return Optional.ofNullable(data)
        .map(each -> new ByteReader(each.toBytes(), ErrorCode.RPC_UNAVAILABLE));
  }

  private static Extensions read(ByteReader in, int end) {
    Map<Integer, Blob> found = new TreeMap<>();
    while (end - in.position() >= HEADER_BYTES) {
      int type = in.u16();
      int size = in.u16();
      // The rest is room that no extension has taken yet.
      if (type == 0) {
        break;
      }
      if (size > end - in.position()) {
        found.put(UNREADABLE, Blob.fromHex(""));
        break;
      }
      found.putIfAbsent(type, Blob.fromBytes(in.bytes(size)));
    }
    return new Extensions(found);
  }
}
