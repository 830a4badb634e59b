package dev.quorate.core.internal;

import dev.quorate.core.Refusal;
import java.math.BigInteger;

/** Base58 in Bitcoin's alphabet. Errors never quote the input, which may be a private key. */
public final class Base58 {
  private static final String ALPHABET =
      "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
  private static final BigInteger RADIX = BigInteger.valueOf(58);

  // Decoding takes quadratic time.
  private static final int MAX_CHARACTERS = 4096;

  private Base58() {}

  public static String encode(byte[] bytes) {
    StringBuilder reversed = new StringBuilder();
    BigInteger rest = new BigInteger(1, bytes);
    while (rest.signum() > 0) {
      BigInteger[] quotientAndDigit = rest.divideAndRemainder(RADIX);
      reversed.append(ALPHABET.charAt(quotientAndDigit[1].intValue()));
      rest = quotientAndDigit[0];
    }
    for (int i = 0; i < bytes.length && bytes[i] == 0; i++) {
      reversed.append('1');
    }
    return reversed.reverse().toString();
  }

  public static byte[] decode(String text) {
    if (text.length() > MAX_CHARACTERS) {
      throw Refusal.invalid("Base58 text is limited to " + MAX_CHARACTERS + " characters");
    }
    BigInteger value = BigInteger.ZERO;
    int leadingZeros = 0;
    for (int i = 0; i < text.length(); i++) {
      int digit = ALPHABET.indexOf(text.charAt(i));
      if (digit < 0) {
        throw Refusal.invalid("character " + (i + 1) + " is not in the Base58 alphabet");
      }
      value = value.multiply(RADIX).add(BigInteger.valueOf(digit));
      if (value.signum() == 0) {
        leadingZeros++;
      }
    }
    int length = (value.bitLength() + 7) / 8;
    byte[] withSign = value.toByteArray();
    byte[] bytes = new byte[leadingZeros + length];
    System.arraycopy(withSign, withSign.length - length, bytes, leadingZeros, length);
    return bytes;
  }
}
