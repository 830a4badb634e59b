package dev.quorate.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads little-endian fields, refusing input that ends early or goes on too long. */
public final class ByteReader {
  private final ByteBuffer buffer;
  private final ErrorCode whenMalformed;

  public ByteReader(byte[] bytes, ErrorCode whenMalformed) {
    this.buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    this.whenMalformed = whenMalformed;
  }

  public int u8() {
    return Byte.toUnsignedInt(need(1).get());
  }

  public int u16() {
    return Short.toUnsignedInt(need(2).getShort());
  }

  public long u32() {
    return Integer.toUnsignedLong(need(4).getInt());
  }

  public U64 u64() {
    return U64.fromBits(need(8).getLong());
  }

  public byte[] bytes(int length) {
    ByteBuffer source = need(length);
    byte[] bytes = new byte[length];
    source.get(bytes);
    return bytes;
  }

  public Bytes32 bytes32() {
    return Bytes32.fromBytes(bytes(Bytes32.LENGTH));
  }

  /** A u32 length, then the bytes. */
  public byte[] sized() {
    return bytes((int) Math.min(u32(), Integer.MAX_VALUE));
  }

  public String text() {
    return new String(sized(), UTF_8);
  }

  /** Each item must take at least a byte, so a false count just runs out of data. */
  public <T> List<T> list(long count, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (long left = count; left > 0; left--) {
      items.add(item.get());
    }
    return List.copyOf(items);
  }

  public int position() {
    return buffer.position();
  }

  public void requireEnd() {
    if (buffer.hasRemaining()) {
      throw malformed(buffer.remaining() + " bytes are left over");
    }
  }

  public Refusal malformed(String reason) {
    return new Refusal(whenMalformed, reason + " (at byte " + buffer.position() + ")");
  }

  private ByteBuffer need(int length) {
    if (buffer.remaining() < length) {
      throw malformed("the data ends early");
    }
    return buffer;
  }
}
