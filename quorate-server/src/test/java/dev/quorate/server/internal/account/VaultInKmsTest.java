package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.server.internal.keystore.kms.LocalKms;
import dev.quorate.server.internal.testing.Api;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A vault whose key store can be away, and has a limit on what it signs. */
class VaultInKmsTest extends PaymentTest {
  private LocalKms kms;

  @Override
  String moreConfig() throws IOException {
    kms = closeLater(new LocalKms(temp));
    return kms.section();
  }

  @Override
  String vaultStore() {
    return "aws_kms";
  }

  @Test
  void aMessageTooLongForTheKeyStoreNeverBecomesExecuted() {
    Operation.Execute tooLong = approved(new Payload.Statement(Blob.fromBytes(new byte[4096])));

    assertThat(team.refuses(ErrorCode.TOO_LARGE, signed(0, tooLong, 0)))
        .hasMessageContaining("4096");
    assertThat(statusOf(tooLong)).isEqualTo(AccountTransaction.Status.APPROVED);
  }

  @Test
  void theServerFinishesAPaymentWhenTheKeyStoreIsBack() {
    Operation.Execute payment = executeWithoutTheKeyStore();
    assertThat(assertRefused(ErrorCode.KEY_STORE_UNAVAILABLE, () -> lookAt(payment)))
        .hasMessageContaining("not signed yet");
    assertThat(warningsAbout(payment(SOL))).hasSize(1);

    kms.setDown(false);
    await(State.SENT, payment);
    chain.finalizeSent();

    assertThat(lookAt(payment)).isEqualTo(State.LANDED);
    assertThat(new Api(node.admin()).auditRows("action=account.follow_up").toString())
        .contains("vault signature");
  }

  @Test
  void whatWasNeverSignedExpiresHoweverLateTheServerLooks() {
    Operation.Execute payment = executeWithoutTheKeyStore();
    node.close();
    chain.outliveStatusCache();
    kms.setDown(false);
    node.start();

    await(State.EXPIRED, payment);
    assertThat(auditLog()).doesNotContain("vault signature");
    client.send(signed(0, payment, 1));
    chain.finalizeSent();
    assertThat(chain.balanceOf(payee)).isEqualTo(SOL);
  }

  @Test
  void aBatchThatIsCutShortIsFinishedAfterARestart() {
    Operation.Execute whole = approved(new Payload.Batch(List.of(payment(SOL), payment(2 * SOL))));
    kms.setDown(true);
    assertRefused(ErrorCode.KEY_STORE_UNAVAILABLE, () -> client.send(signed(0, whole, 0)));
    team.refuses(ErrorCode.INVALID_STATE, signed(0, whole, 1));
    node.close();
    kms.setDown(false);
    node.start();

    eventually(
        "both parts are paid",
        () -> {
          chain.advance(1);
          return chain.balanceOf(payee) == 3 * SOL;
        });
  }

  private Operation.Execute executeWithoutTheKeyStore() {
    Operation.Execute payment = approved(payment(SOL));
    kms.setDown(true);
    assertThat(
            assertRefused(
                ErrorCode.KEY_STORE_UNAVAILABLE, () -> client.send(signed(0, payment, 0))))
        .hasMessageContaining("do not propose it again");
    assertThat(reportOn(payment).state()).isEqualTo(State.UNSIGNED);
    return payment;
  }
}
