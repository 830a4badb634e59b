package dev.quorate.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.FixedBytes;
import java.io.ByteArrayOutputStream;

/** Writes little-endian fields. A value that does not fit is a bug, so it is never cut short. */
public final class ByteWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public ByteWriter u8(int value) {
    return unsigned(value, 1);
  }

  public ByteWriter u16(int value) {
    return unsigned(value, 2);
  }

  public ByteWriter u32(long value) {
    return unsigned(value, 4);
  }

  public ByteWriter u64(U64 value) {
    return unsigned(value.bits(), 8);
  }

  public ByteWriter bytes(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  public ByteWriter bytes(FixedBytes value) {
    return bytes(value.toBytes());
  }

  /** UTF-8 with no length before it. */
  public ByteWriter text(String text) {
    return bytes(text.getBytes(UTF_8));
  }

  /** A u32 length, then the bytes. */
  public ByteWriter sized(byte[] bytes) {
    return u32(bytes.length).bytes(bytes);
  }

  /** Each as UTF-8 behind a u32 length, so that no two lists encode alike. */
  public ByteWriter fields(String... texts) {
    for (String text : texts) {
      sized(text.getBytes(UTF_8));
    }
    return this;
  }

  public byte[] toBytes() {
    return out.toByteArray();
  }

  public Bytes32 sha256() {
    return Bytes32.sha256(toBytes());
  }

  private ByteWriter unsigned(long value, int size) {
    if (size < Long.BYTES && value >>> (Byte.SIZE * size) != 0) {
      throw new IllegalArgumentException(value + " does not fit in " + size + " bytes");
    }
    for (int i = 0; i < size; i++) {
      out.write((int) (value >>> (Byte.SIZE * i)));
    }
    return this;
  }
}
