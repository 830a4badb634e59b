package dev.quorate.core.mint.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.KeccakDigest;

/** Merlin v1.0 on STROBE-128, as far as one 32-byte challenge needs it. */
final class Transcript {
  private static final int RATE = 166;
  private static final int META_AD = 0x12;
  private static final int AD = 0x02;
  private static final int PRF = 0x07;

  private final byte[] state = new byte[200];
  private final Permutation keccak = new Permutation();
  private int position;
  private int begin;

  /**
   * Bouncy Castle hides Keccak-f[1600], but absorbing a block of zeros applies it and nothing else.
   */
  private static final class Permutation extends KeccakDigest {
    void apply(byte[] bytes) {
      ByteBuffer lanes = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      lanes.asLongBuffer().get(super.state);
      update(new byte[getByteLength()], 0, getByteLength());
      lanes.asLongBuffer().put(super.state);
    }
  }

  Transcript(String domain) {
    byte[] start =
        new ByteWriter().u8(1).u8(RATE + 2).u8(1).u8(0).u8(1).u8(96).text("STROBEv1.0.2").toBytes();
    System.arraycopy(start, 0, state, 0, start.length);
    keccak.apply(state);
    operate(META_AD, "Merlin v1.0".getBytes(US_ASCII));
    append("dom-sep", domain);
  }

  void append(String label, String text) {
    append(label, text.getBytes(US_ASCII));
  }

  void append(String label, byte[] data) {
    operate(META_AD, new ByteWriter().text(label).u32(data.length).toBytes());
    operate(AD, data);
  }

  Bytes32 challenge(String label) {
    operate(META_AD, new ByteWriter().text(label).u32(Bytes32.LENGTH).toBytes());
    operate(PRF, new byte[0]);
    if (position != 0) {
      run();
    }
    return Bytes32.fromBytes(Arrays.copyOf(state, Bytes32.LENGTH));
  }

  private void operate(int flags, byte[] data) {
    int previous = begin;
    begin = position + 1;
    absorb(new byte[] {(byte) previous, (byte) flags});
    absorb(data);
  }

  private void absorb(byte[] data) {
    for (byte each : data) {
      state[position++] ^= each;
      if (position == RATE) {
        run();
      }
    }
  }

  private void run() {
    state[position] ^= (byte) begin;
    state[position + 1] ^= 0x04;
    state[RATE + 1] ^= (byte) 0x80;
    keccak.apply(state);
    position = 0;
    begin = 0;
  }
}
