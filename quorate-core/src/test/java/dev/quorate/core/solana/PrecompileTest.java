package dev.quorate.core.solana;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.internal.Precompile;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PrecompileTest {
  @ParameterizedTest
  @EnumSource(Precompile.class)
  void readsWhatItWroteAndStoresASharedMessageOnce(Precompile precompile) {
    List<Precompile.Entry> entries =
        List.of(entry(precompile, 1, 7), entry(precompile, 2, 8), entry(precompile, 3, 7));

    Instruction instruction = precompile.instruction(entries);

    assertThat(Precompile.of(instruction.program())).contains(precompile);
    assertThat(precompile.read(instruction.data())).isEqualTo(entries);
    assertThat(instruction.data().toHex()).containsOnlyOnce(repeated(7, 32).toHex());
  }

  @ParameterizedTest
  @EnumSource(Precompile.class)
  void refusesEveryTruncation(Precompile precompile) {
    byte[] whole = precompile.instruction(List.of(entry(precompile, 1, 7))).data().toBytes();

    IntStream.range(0, whole.length)
        .mapToObj(length -> Blob.fromBytes(Arrays.copyOf(whole, length)))
        .forEach(part -> assertRefused(INVALID_INPUT, () -> precompile.read(part)));
  }

  @Test
  void refusesWhatTheRuntimeWouldNotTake() {
    Precompile.Entry p256 = entry(Precompile.SECP256R1, 1, 7);

    assertRefused(INVALID_INPUT, () -> Precompile.SECP256R1.instruction(List.of()));
    assertRefused(
        INVALID_INPUT, () -> Precompile.SECP256R1.instruction(Collections.nCopies(9, p256)));
    assertRefused(INVALID_INPUT, () -> Precompile.ED25519.instruction(List.of(p256)));
  }

  private static Precompile.Entry entry(Precompile precompile, int signer, int message) {
    int keyLength =
        switch (precompile) {
          case ED25519 -> 32;
          case SECP256K1 -> 20;
          case SECP256R1 -> 33;
        };
    return new Precompile.Entry(
        repeated(signer, keyLength),
        repeated(0x10 + signer, precompile == Precompile.SECP256K1 ? 65 : 64),
        repeated(message, 32));
  }

  private static Blob repeated(int value, int length) {
    return Blob.fromHex("%02x".formatted(value).repeat(length));
  }
}
