package dev.quorate.core.solana;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.TOO_LARGE;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.privateKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolanaTransactionTest {
  private static final SolanaAddress PAYER = address(1);
  private static final SolanaAddress PAYEE = address(2);
  private static final Instruction PAYMENT = Transfer.ofSol(PAYER, PAYEE, U64.of(5));

  // Places in a payment, which has one signature and three accounts.
  private static final int HEADER = 1 + 64;
  private static final int KEYS = HEADER + 4;
  private static final int INSTRUCTION = KEYS + 4 * 32 + 1;

  @Test
  void aPaymentHasSolanasLayout() {
    assertThat(signed(PAYMENT).message().toHex())
        .isEqualTo(
            "01000103"
                + filled(1)
                + filled(2)
                + filled(0)
                + filled(9)
                + "01"
                + "02020001"
                + "0c020000000500000000000000");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 127, 128, 255, 256, 1062})
  void readsWhatItWroteAtEachWidthOfLength(int length) {
    SolanaTransaction transaction = signed(call(length));

    assertThat(SolanaTransaction.fromBytes(transaction.toBytes())).isEqualTo(transaction);
  }

  @Test
  void theLargestTransactionFillsAPacket() {
    assertThat(signed(call(1062)).toBytes()).hasSize(SolanaTransaction.MAX_BYTES);
    assertRefused(TOO_LARGE, () -> signed(call(1063)));
    assertRefused(
        TOO_LARGE, () -> SolanaTransaction.fromBytes(new byte[SolanaTransaction.MAX_BYTES + 1]));
  }

  @Test
  void anAccountIsListedOnceWithTheMostThatIsAskedOfIt() {
    Instruction.Account reader = new Instruction.Account(address(3), true, false);
    Instruction look = call(0, new Instruction.Account(PAYEE, false, false), reader);

    SolanaTransaction read = SolanaTransaction.fromBytes(signed(look, PAYMENT).toBytes());

    assertThat(read.signers()).containsExactly(PAYER, address(3));
    assertThat(read.instructions())
        .containsExactly(call(0, new Instruction.Account(PAYEE, false, true), reader), PAYMENT);
  }

  @Test
  void readsVersionZeroWithoutAddressTables() {
    assertThat(SolanaTransaction.fromBytes(versioned(0, 0)).instructions())
        .containsExactly(PAYMENT);
    assertThat(assertRefused(INVALID_INPUT, () -> SolanaTransaction.fromBytes(versioned(0, 1))))
        .hasMessageContaining("lookup tables");
    assertThat(assertRefused(INVALID_INPUT, () -> SolanaTransaction.fromBytes(versioned(1, 0))))
        .hasMessageContaining("version 1");
  }

  @Test
  void refusesEveryTruncationAndATrailingByte() {
    for (byte[] whole : List.of(signed(PAYMENT, call(200)).toBytes(), versioned(0, 0))) {
      IntStream.rangeClosed(0, whole.length + 1)
          .filter(length -> length != whole.length)
          .forEach(length -> assertMalformed(Arrays.copyOf(whole, length)));
    }
  }

  @Test
  void refusesAHeaderThatDoesNotFitTheAccounts() {
    assertMalformed(paymentWith(HEADER, 0));
    assertMalformed(paymentWith(HEADER, 2));
    assertMalformed(paymentWith(HEADER + 1, 1));
    assertMalformed(paymentWith(HEADER + 2, 3));
  }

  @Test
  void refusesATransactionThatNobodySigns() {
    byte[] message = signed(PAYMENT).signedBytes();
    message[0] = 0;

    assertMalformed(new ByteWriter().u8(0).bytes(message).toBytes());
  }

  @Test
  void refusesAnAccountThatIsMissingOrListedTwice() {
    byte[] twice = signed(PAYMENT).toBytes();
    System.arraycopy(twice, KEYS, twice, KEYS + 32, 32);

    assertMalformed(twice);
    assertMalformed(paymentWith(INSTRUCTION, 3));
    assertMalformed(paymentWith(INSTRUCTION + 2, 3));
  }

  @Test
  void refusesALengthThatIsNotInItsShortestForm() {
    byte[] whole = signed(PAYMENT).toBytes();

    assertMalformed(
        new ByteWriter()
            .u8(0x81)
            .u8(0)
            .bytes(Arrays.copyOfRange(whole, 1, whole.length))
            .toBytes());
  }

  @Test
  void anyChangedByteIsReadFaithfullyOrRefused() {
    int length = signed(PAYMENT).toBytes().length;
    for (int offset = 0; offset < length; offset++) {
      for (int value : new int[] {0, 1, 2, 0x7F, 0x80, 0x81, 0xFF}) {
        byte[] changed = paymentWith(offset, value);
        try {
          assertThat(SolanaTransaction.fromBytes(changed).toBytes()).isEqualTo(changed);
        } catch (Refusal refusal) {
          assertThat(refusal.code()).isEqualTo(INVALID_INPUT);
        }
      }
    }
  }

  private static void assertMalformed(byte[] bytes) {
    assertRefused(INVALID_INPUT, () -> SolanaTransaction.fromBytes(bytes));
  }

  private static byte[] paymentWith(int offset, int value) {
    byte[] bytes = signed(PAYMENT).toBytes();
    bytes[offset] = (byte) value;
    return bytes;
  }

  private static byte[] versioned(int version, int tables) {
    SolanaTransaction legacy = signed(PAYMENT);
    return new ByteWriter()
        .u8(1)
        .bytes(legacy.signatures().get(0))
        .u8(0x80 | version)
        .bytes(legacy.message())
        .u8(tables)
        .toBytes();
  }

  /** The parser checks no signature, so one key stands in for all. */
  private static SolanaTransaction signed(Instruction... instructions) {
    SolanaTransaction unsigned = SolanaTransaction.compile(PAYER, List.of(instructions), filled(9));
    return unsigned.with(
        Collections.nCopies(unsigned.signers().size(), privateKey(1).sign(unsigned)));
  }

  private static Instruction call(int dataLength, Instruction.Account... accounts) {
    return new Instruction(address(7), List.of(accounts), Blob.fromBytes(new byte[dataLength]));
  }

  private static SolanaAddress address(int fill) {
    return new SolanaAddress(filled(fill));
  }
}
