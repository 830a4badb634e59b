package dev.quorate.server.internal.webhook;

import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.Outbox;
import dev.quorate.server.internal.store.Sql;
import java.util.List;
import java.util.function.Supplier;

/** Queues each notice for the webhooks that want it. Local commands fill it as a server does. */
public record WebhookOutbox(List<WebhookSettings> webhooks) implements Outbox {
  @Override
  public void add(Sql sql, long nowMs, Supplier<List<Notice>> notices) {
    if (webhooks.isEmpty()) {
      return;
    }
    for (Notice notice : notices.get()) {
      Delivery delivery = Delivery.of(notice, nowMs);
      webhooks.stream()
          .filter(webhook -> webhook.wants(notice))
          .forEach(webhook -> new DeliveryQueue(sql, webhook.name(), nowMs).add(delivery));
    }
  }
}
