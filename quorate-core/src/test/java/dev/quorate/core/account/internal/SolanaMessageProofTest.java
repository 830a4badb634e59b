package dev.quorate.core.account.internal;

import static dev.quorate.core.ErrorCode.INVALID_SIGNATURE;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.privateKey;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.Proof.SolanaMessage;
import dev.quorate.core.account.Proof.SolanaMessage.Form;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.internal.EthereumSignature;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.SolanaTransaction;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolanaMessageProofTest {
  private final List<Holder> holders = Holder.oneOfEachType();
  private final Holder wallet = holders.get(0);
  private final Holder external = holders.get(3);
  private final MemoryAccount account = new MemoryAccount(1, holders);

  @Test
  void eachFormIsTheseBytes() {
    String text =
        Hex.encode(("Sign Quorate account operation " + "d1".repeat(32)).getBytes(US_ASCII));
    String domain = "ff" + Hex.encode("solana offchain".getBytes(US_ASCII));
    String signer = "01" + "aa".repeat(32);

    assertThat(Form.values())
        .extracting(form -> Hex.encode(SolanaMessage.messageFor(form, filled(0xaa), filled(0xd1))))
        .containsExactly(
            text,
            domain + "00" + "00" + "5f00" + text,
            domain + "00" + "00".repeat(32) + "00" + signer + "5f00" + text,
            domain + "01" + signer + text);
  }

  @ParameterizedTest
  @EnumSource
  void aProofHoldsOnlyForItsOwnKeyDigestAndForm(Form form) {
    for (Holder holder : List.of(wallet, external)) {
      Holder other = holder.equals(wallet) ? external : wallet;
      refuses(holder, digest -> signed(other, form, digest));
      refuses(holder, digest -> signed(holder, form, filled(1)));
      refuses(holder, digest -> new Proof.Plain(signed(holder, form, digest).signature()));
      refuses(holder, digest -> new SolanaMessage(form, holder.prove(digest).signature()));
      refuses(holder, digest -> new SolanaMessage(form, Blob.fromHex("00")));
      for (Form stated : EnumSet.complementOf(EnumSet.of(form))) {
        refuses(
            holder, digest -> new SolanaMessage(stated, signed(holder, form, digest).signature()));
      }

      account.syncWith(holder, digest -> signed(holder, form, digest));

      assertThat(account.member(holder).nonce()).isEqualTo(U64.of(1));
    }
  }

  @Test
  void noOtherKindOfKeyMakesOne() {
    Holder session = Holder.of(Signer.Type.NATIVE, 20);
    account.apply(
        new Operation.CreateSessionKey(external.key(), session.asSession(account.now + 60)),
        external);
    Holder ethereum = holders.get(2);
    Holder p256 = holders.get(4);

    refuses(session, digest -> signed(session, Form.BARE, digest));
    refuses(p256, digest -> new SolanaMessage(Form.BARE, p256.prove(digest).signature()));
    refuses(
        ethereum,
        digest ->
            new SolanaMessage(
                Form.BARE,
                ethereum.recoverable(EthereumSignature.personalMessage(digest.toBytes()), 27)));
  }

  @ParameterizedTest
  @EnumSource
  void whatIsSignedIsNoTransaction(Form form) {
    byte[] message = SolanaMessage.messageFor(form, wallet.key(), filled(7));
    byte[] wire = new ByteWriter().u8(1).bytes(new byte[64]).bytes(message).toBytes();

    assertThatThrownBy(() -> SolanaTransaction.fromBytes(wire)).isInstanceOf(Refusal.class);
  }

  private static SolanaMessage signed(Holder by, Form form, Bytes32 digest) {
    byte[] message = SolanaMessage.messageFor(form, by.key(), digest);
    return new SolanaMessage(
        form, Blob.fromBytes(privateKey(by.number()).sign(() -> message).toBytes()));
  }

  private void refuses(Holder holder, Function<Bytes32, Proof.Evidence> prove) {
    assertRefused(INVALID_SIGNATURE, () -> account.syncWith(holder, prove));
  }
}
