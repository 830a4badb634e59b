-- One row. The key is kept apart from signing_key, so that no request can reach it.
CREATE TABLE checkpoint_key (
  pubkey TEXT PRIMARY KEY,
  key_store TEXT NOT NULL,
  reference TEXT NOT NULL
);

-- How far a counter may go without waiting for a checkpoint. The witness holds at least this.
CREATE TABLE reservation (
  name TEXT PRIMARY KEY,
  ceiling ${ordered_text} NOT NULL,
  expires_at_ms BIGINT NOT NULL
);

CREATE INDEX mark_by_highest ON sequence_mark (side, signer_set_id, highest);
