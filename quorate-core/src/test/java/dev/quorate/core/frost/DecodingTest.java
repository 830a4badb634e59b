package dev.quorate.core.frost;

import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.frost.Groups.ORDER;
import static dev.quorate.core.frost.Groups.id;
import static dev.quorate.core.frost.Groups.littleEndian;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Sodium;
import dev.quorate.core.internal.Hex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecodingTest {
  private static final String IDENTITY = "01" + "00".repeat(31);
  private static final byte[] ORDER_EIGHT =
      Hex.decode("c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a");

  private static void assertNotAPoint(byte[] bytes) {
    assertRefused(ErrorCode.INVALID_KEY, () -> GroupElement.fromBytes(bytes));
  }

  /** Returns the start plus one to seven times the point of order 8. */
  private static List<byte[]> torsionShifts(byte[] start) {
    List<byte[]> walk = new ArrayList<>(List.of(start));
    for (int i = 0; i < 8; i++) {
      byte[] next = new byte[32];
      assertThat(Sodium.addPoints(next, walk.get(i), ORDER_EIGHT)).isZero();
      walk.add(next);
    }
    assertThat(walk.get(8)).isEqualTo(start);
    assertThat(walk.get(4)).isNotEqualTo(start);
    return walk.subList(1, 8);
  }

  @Test
  void allSevenTorsionShiftsOfAGoodPointAreRefused() {
    Groups groups = new Groups(3);
    for (int i = 0; i < 50; i++) {
      GroupElement good = SecretScalar.random(groups.random).publicElement();

      assertThat(GroupElement.fromBytes(good.toBytes())).isEqualTo(good);
      torsionShifts(good.toBytes()).forEach(DecodingTest::assertNotAPoint);
    }
    assertNotAPoint(Hex.decode("d600527f9723f2166ca2c99c90c52e4a21921cbec4edc771bac4fa0d5b3e2c24"));
  }

  @Test
  void theIdentityAndEveryOtherPointOfSmallOrderAreRefused() {
    assertNotAPoint(Hex.decode(IDENTITY));
    torsionShifts(Hex.decode(IDENTITY)).forEach(DecodingTest::assertNotAPoint);
  }

  @Test
  void everyNonCanonicalPointAndOneOffTheCurveAreRefused() {
    BigInteger sign = BigInteger.TWO.pow(255);
    BigInteger prime = sign.subtract(BigInteger.valueOf(19));
    Stream.concat(
            IntStream.range(0, 19).mapToObj(excess -> prime.add(BigInteger.valueOf(excess))),
            Stream.of(BigInteger.ONE, prime.subtract(BigInteger.ONE), BigInteger.TWO))
        .flatMap(y -> Stream.of(y, y.add(sign)))
        .forEach(encoding -> assertNotAPoint(littleEndian(encoding)));
  }

  @Test
  void aScalarMustBeBelowTheOrder() {
    byte[] largest = littleEndian(ORDER.subtract(BigInteger.ONE));
    assertThat(SignatureShare.fromBytes(largest).toBytes()).isEqualTo(largest);

    for (BigInteger value :
        List.of(
            ORDER,
            ORDER.add(BigInteger.ONE),
            BigInteger.TWO.pow(255),
            BigInteger.TWO.pow(256).subtract(BigInteger.ONE))) {
      assertRefused(ErrorCode.INVALID_SHARE, () -> SignatureShare.fromBytes(littleEndian(value)));
      assertRefused(
          ErrorCode.INVALID_SHARE,
          () -> SecretScalar.fromBytes(SecretBytes.consume(littleEndian(value))));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 31, 33, 64, 65})
  void onlyThirtyTwoBytesDecode(int length) {
    assertNotAPoint(Arrays.copyOf(Hex.decode("58" + "66".repeat(31)), length));
    assertRefused(ErrorCode.INVALID_SHARE, () -> SignatureShare.fromBytes(new byte[length]));
  }

  @Test
  void commitmentsThatCancelOutAreRefused() {
    GroupElement base = GroupElement.fromBytes(Hex.decode("58" + "66".repeat(31)));
    GroupElement negated = GroupElement.fromBytes(Hex.decode("58" + "66".repeat(30) + "e6"));

    assertRefused(
        ErrorCode.INVALID_KEY,
        () ->
            NonceCommitments.sum(
                List.of(new NonceCommitments(base, base), new NonceCommitments(negated, base))));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 65_536})
  void anIdentifierIsFromOneTo65535(int value) {
    assertRefused(ErrorCode.INVALID_INPUT, () -> id(value));
  }
}
