package dev.quorate.core.solana;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.filled;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.U64;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.OracleAddresses;
import dev.quorate.core.oracle.SignerSetId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolanaAddressTest {
  private static final SolanaAddress PROGRAM =
      SolanaAddress.fromBase58("US517G5965aydkZ46HS38QLi7UQiSojurfbQfKCELFx");

  /** The expected values were derived with Solana's own JavaScript library. */
  @Test
  void oracleAddressesAreStable() {
    OracleAddresses addresses = new OracleAddresses(PROGRAM);
    U64 epoch = U64.of(42);

    assertThat(
            List.of(
                addresses.config(),
                addresses.signerSet(new SignerSetId(1)),
                addresses.market(BTC),
                addresses.epoch(BTC, epoch),
                addresses.commit(BTC, epoch),
                addresses.commit(BTC, epoch, U64.of(999)),
                addresses.reveal(BTC, epoch, filled(0x22)),
                addresses.finalRecord(BTC, epoch)))
        .map(derived -> derived.address() + " " + derived.bump())
        .containsExactly(
            "39zkSbsckMKg8AHPGdLyhcJynsaLRh7q6q9RBFz4NsCU 255",
            "Em44S8nEPPxCLfBsTAnGHt1vtd4kz7bkx6Rvg3YxGdvu 255",
            "5XcYmkh7wvRD2ALSQfySTF7qsfsvDCYNU7d9Z75oF2xR 254",
            "3r7v1DSwD2yaTYbbCZhaDYacm6J6pQPhbB6u8s4WuUWS 254",
            "3LwMbN119RzMuc7oBdgj2xRDfP88q32GwYwvuggMA2ZU 254",
            "FjDQZR3ehbHhfxGzpLk46LeoxBr2Z1pm7HUCxghYEn4v 255",
            "GihRpvrzVQYPvK7vbGtZHPDFUBSznA1KbVLfwM29A6Az 255",
            "EKjk2tKznjCKdi4MZyyL5CVQ7gsEC3Mf8AHGV1ixPSpd 254");
  }

  @Test
  void marketIdsLongerThanASeedHaveDistinctAddresses() {
    OracleAddresses addresses = new OracleAddresses(PROGRAM);
    assertThat(addresses.market(new MarketId("A".repeat(64))))
        .isNotEqualTo(addresses.market(new MarketId("A".repeat(63) + "B")));
  }

  @Test
  void refusesSeedsThatSolanaWouldRefuse() {
    assertRefused(INVALID_INPUT, () -> PROGRAM.derive(new byte[33]));
    assertRefused(INVALID_INPUT, () -> PROGRAM.derive(new byte[16][1]));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 31, 33})
  void refusesAnAddressOfAnotherLength(int length) {
    assertRefused(INVALID_INPUT, () -> SolanaAddress.fromBase58("1".repeat(length)));
  }
}
