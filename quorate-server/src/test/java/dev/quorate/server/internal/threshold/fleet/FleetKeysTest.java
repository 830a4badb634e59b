package dev.quorate.server.internal.threshold.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.frost.GroupElement;
import dev.quorate.core.frost.ParticipantId;
import dev.quorate.core.frost.SharingCommitment;
import dev.quorate.core.near.AccountId;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.testing.Inbox;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.util.List;
import org.junit.jupiter.api.Test;

class FleetKeysTest extends ServerTest {
  @Test
  void aWebhookHearsOfARefreshButNotOfANewKeyARepairOrAUsersWallet() {
    Inbox inbox = closeLater(new Inbox(temp, "ops"));
    Node node =
        node(
            plan ->
                plan.editConfig = plan.editConfig.andThen(text -> text + inbox.config())::apply);
    Installation here = node.installation();
    FleetKeys keys = new FleetKeys(here.store(), here.resealing().recorder());
    List<GroupElement> points =
        node.generateKeys(2).stream().map(key -> GroupElement.fromBytes(key.toBytes())).toList();
    SharedKey.User user =
        new SharedKey.User(
            new AccountId("wallet.near"),
            "example.com",
            new ParticipantId(1),
            points.get(1),
            new ParticipantId(2));

    for (SharedKey.User owner : new SharedKey.User[] {user, null}) {
      String reference = owner == null ? "vault" : "wallet";
      SharedKey first = new SharedKey(reference, owner, 0, new SharingCommitment(points));
      SharedKey next = new SharedKey(reference, owner, owner == null ? 2 : 1, first.commitment());
      keys.advance("fleet.generate", null, new FleetKeys.Stored(first, null));
      keys.advance("fleet.repair", first, new FleetKeys.Stored(first, null));
      keys.advance("fleet.refresh", first, new FleetKeys.Stored(next, null));
    }

    Inbox.Post told = inbox.next("key.shares_refreshed");
    assertThat(told.data().get("generation").asInt()).isEqualTo(2);
    assertThat(told.summary()).contains(points.get(0).toPublicKey().toHex());
  }
}
