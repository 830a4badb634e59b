package dev.quorate.acceptance.stored;

import static dev.quorate.acceptance.stored.Deployment.MAIN;
import static dev.quorate.core.account.Signer.Type.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Inbox;
import dev.quorate.server.internal.witness.Recovery;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** An outbox with an event that was refused, one whose receiver was away, and one never tried. */
record WebhookData(Deployment site) implements StoredUse {
  /** Its two files come from {@link Deployment#equip}, so a fixture holds no address to post to. */
  static final String SECTION =
      """

      [[webhooks]]
      name = "ledger"
      url_file = "ledger.url"
      secret_file = "ledger.secret"
      events = ["proposal.*", "store.restored"]
      scopes = ["vault:watched"]
      """;

  private static final String NAME = "watched";
  private static final String PROPOSALS = MAIN + " /v1/accounts/" + NAME + "/transactions";
  private static final String WAITING = "proposal.waiting";
  private static final int REFUSED = 1;
  private static final int HELD = 2;
  private static final int UNTRIED = 3;
  private static final int NEXT = 4;

  @Override
  public List<String> write() {
    client()
        .create(
            NAME,
            site.newKey("file", "watched vault"),
            2,
            List.of(PublicSecrets.signer(NATIVE)),
            1,
            Duration.ZERO);
    // The clock stands still, so neither of these is tried again.
    failToTellOf(REFUSED, 400);
    failToTellOf(HELD, 503);
    propose(UNTRIED);
    return List.of(PROPOSALS);
  }

  @Override
  public void carryOn() {
    if (!site.hasRecorded(PROPOSALS)) {
      return;
    }
    if (wasRestored()) {
      // A restore empties the outbox.
      site.inbox().next("store.restored");
    } else {
      assertThat(site.inbox().posts).as("the pause still holds").isEmpty();
      site.clock.advance(Duration.ofSeconds(2));
      assertComesAgain(HELD);
      nextTellsOf(UNTRIED);
      assertComesAgain(REFUSED);
    }
    propose(NEXT);
    nextTellsOf(NEXT);
  }

  private void failToTellOf(int index, int status) {
    site.inbox().status = post -> status;
    propose(index);
    DurableFiles.create(firstTry(index), Json.pretty(idAndBody(nextTellsOf(index))));
  }

  private void assertComesAgain(int index) {
    Replies.assertHolds(
        "event " + index,
        Json.parse(Deployment.read(firstTry(index))),
        idAndBody(nextTellsOf(index)));
  }

  private Inbox.Post nextTellsOf(int index) {
    Inbox.Post post = site.inbox().next(WAITING);
    assertThat(post.data().path("index").asText()).isEqualTo(Integer.toString(index));
    assertThat(post.data().path("payload_hash").asText())
        .isEqualTo(statement(index).hash().toHex());
    return post;
  }

  private static JsonNode idAndBody(Inbox.Post post) {
    return Json.object().put("id", post.id()).set("body", Json.parse(post.body()));
  }

  private Path firstTry(int index) {
    return site.file("client", "event-" + index + ".json");
  }

  private boolean wasRestored() {
    return !new Api(site.operator(MAIN)).auditRows("action=" + Recovery.ACTION).isEmpty();
  }

  private void propose(int index) {
    client()
        .signAndSend(
            AccountRequest.of(
                NAME, 0, new Operation.Propose(U64.of(index), statement(index), false)),
            List.of(PublicSecrets.prover(NATIVE)));
  }

  private static Payload statement(int index) {
    return new Payload.Statement(Blob.fromBytes(new byte[] {(byte) index}));
  }

  private AccountClient client() {
    return new AccountClient(site.operator(MAIN));
  }
}
