-- One row for each webhook that has had an event, under its name in the config.
CREATE TABLE webhook_queue (
  webhook ${ordered_text} PRIMARY KEY,
  last_number BIGINT NOT NULL,
  waiting BIGINT NOT NULL,
  dropped BIGINT NOT NULL,
  failures BIGINT NOT NULL,
  due_at_ms BIGINT NOT NULL
);

-- The events that a webhook's receiver has not taken yet.
CREATE TABLE webhook_delivery (
  webhook ${ordered_text} NOT NULL,
  number BIGINT NOT NULL,
  id TEXT NOT NULL,
  created_at_ms BIGINT NOT NULL,
  notice TEXT NOT NULL,
  refusals BIGINT NOT NULL,
  due_at_ms BIGINT NOT NULL,
  PRIMARY KEY (webhook, number)
);

CREATE INDEX delivery_by_turn ON webhook_delivery (webhook, due_at_ms, number);
