package dev.quorate.core.crypto;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.core.Refusal;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class SecretBytesTest {
  private final byte[] source = {1, 2, 3};
  private final SecretBytes secret = SecretBytes.consume(source);

  @Test
  void wipesTheArrayItWasMadeFrom() {
    assertThat(source).containsOnly(0);
    assertThat(secret.<byte[]>expose(byte[]::clone)).containsExactly(1, 2, 3);
  }

  @Test
  void wipesALentCopyAndKeepsItsOwn() {
    assertThat(secret.<byte[]>expose(lent -> lent)).containsOnly(0);
    assertThat(secret.<byte[]>expose(byte[]::clone)).containsExactly(1, 2, 3);
  }

  @Test
  void wipesALentCopyWhenTheBorrowerFails() {
    AtomicReference<byte[]> kept = new AtomicReference<>();
    assertRefused(
        INVALID_INPUT,
        () ->
            secret.expose(
                lent -> {
                  kept.set(lent);
                  throw Refusal.invalid("no");
                }));
    assertThat(kept.get()).containsOnly(0);
  }

  @Test
  void cannotBeReadOnceClosed() {
    secret.close();
    assertThatThrownBy(() -> secret.expose(byte[]::clone))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void printsTheSameWhateverItHolds() {
    assertThat(secret).hasToString(SecretBytes.consume(new byte[] {9}).toString());
  }
}
