package dev.quorate.server.internal.threshold;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_STATE;
import static dev.quorate.core.ErrorCode.KEY_STORE_UNAVAILABLE;
import static dev.quorate.core.ErrorCode.UNAUTHORIZED;
import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.io.internal.DurableFiles;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.keystore.Resealing;
import dev.quorate.server.internal.keystore.RootSecret;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.store.Progress;
import dev.quorate.server.internal.testing.EnrolledUser;
import dev.quorate.server.internal.testing.FleetVariables;
import dev.quorate.server.internal.testing.Inbox;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.RelayerTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ResealingTest extends RelayerTest {
  private EnrolledUser alice;
  private Node node;
  private Path current;
  private Path old;

  @BeforeEach
  void enrol() {
    node = relayer(Map.of(FleetVariables.MODE, "kv"));
    alice = EnrolledUser.at(node);
    current = node.folder().resolve(RelayerSettings.STORAGE_SECRET_NAME);
    old = node.folder().resolve("old.secret");
  }

  private Resealing.Tally reseal(Path from, Progress progress) {
    try (Installation here = Installation.open(node.config(), clock)) {
      Resealing oneByOne = new Resealing(here.store(), here.resealing().recorder(), 1);
      return oneByOne.run(
          new StoredShares(RootSecret.inFile(current)), RootSecret.inFile(from), progress);
    }
  }

  private Resealing.Tally reseal(Path from) {
    return reseal(from, Progress.UNWATCHED);
  }

  @Test
  void anInterruptedRunLosesNothingAndTheNextFinishesIt() {
    EnrolledUser rotated = alice.rotated();
    String session = alice.wire().login();
    node.close();
    DurableFiles.rename(current, old);

    assertThatThrownBy(
            () ->
                reseal(
                    old,
                    (done, total) -> {
                      throw new IllegalStateException("killed");
                    }))
        .hasMessage("killed");

    assertThat(reseal(old)).isEqualTo(new Resealing.Tally(1, 1, List.of()));
    assertThat(reseal(old)).isEqualTo(new Resealing.Tally(0, 2, List.of()));
    DurableFiles.delete(old);
    node.start();
    List.of(alice, rotated, rotated.rotated()).forEach(EnrolledUser::assertSigns);
    alice.wire().authorizeBy(session).refused(UNAUTHORIZED);
  }

  @Test
  void anInstanceThatStillHasTheOldSecretMakesNoKeyAndDoesNotStart() {
    DurableFiles.rename(current, old);
    reseal(old);

    assertRefused(KEY_STORE_UNAVAILABLE, alice::rotated);

    node.close();
    Path next = current.resolveSibling("next.secret");
    DurableFiles.rename(current, next);
    assertRefused(INVALID_STATE, () -> reseal(old));
    assertThat(current).doesNotExist();
    DurableFiles.rename(old, current);
    assertThat(assertRefused(KEY_STORE_UNAVAILABLE, node::start)).hasMessageContaining("reseal");
    assertRefused(KEY_STORE_UNAVAILABLE, () -> reseal(next));
    DurableFiles.rename(next, current);
    node.start();
    alice.rotated().assertSigns();
  }

  @Test
  void aWebhookHearsOfTheNewSecretOnce() {
    Inbox inbox = closeLater(new Inbox(temp, "ops"));
    node.close();
    node = closeLater(new Node(node.folder(), clock, inbox.addTo(node.config())));
    DurableFiles.rename(current, old);

    reseal(old);
    reseal(old);
    node.installation().keys().revoke(node.generateKeys(1).get(0), false);

    inbox.next("secret.rotated");
    inbox.next("key.revoked");
  }

  @Test
  void aWrongOldSecretIsReportedAndHarmsNoShare() {
    node.close();
    assertRefused(INVALID_INPUT, () -> reseal(current));
    DurableFiles.rename(current, old);
    Path wrong = node.folder().resolve(RelayerSettings.MASTER_SECRET_NAME);

    assertThat(reseal(wrong).unreadable()).containsExactly(alice.key().publicKey().text());

    assertThat(reseal(old).resealed()).isOne();
    node.start();
    alice.assertSigns();
  }

  @Test
  void aBackupFromBeforeIsResealedAfterItsRestore() {
    Path backup = temp.resolve("backup.db");
    node.close();
    new Backups(node.config(), clock).backup(backup);
    DurableFiles.rename(current, old);
    reseal(old);

    node.loseStore();
    new Backups(node.config(), clock).restoreFrom(backup, false);

    assertThat(reseal(old).unreadable()).isEmpty();
    node.start();
    alice.assertSigns();
  }
}
