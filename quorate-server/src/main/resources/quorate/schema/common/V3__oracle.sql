-- A record is the JSON form that the API returns.
CREATE TABLE signer_set (
  id BIGINT PRIMARY KEY,
  record TEXT NOT NULL
);

CREATE TABLE market (
  id ${ordered_text} PRIMARY KEY,
  record TEXT NOT NULL
);

CREATE TABLE epoch (
  market_id TEXT NOT NULL,
  epoch_id ${ordered_text} NOT NULL,
  status TEXT NOT NULL,
  record TEXT NOT NULL,
  PRIMARY KEY (market_id, epoch_id)
);

-- A scope is '' for the whole set, 'MARKET' or 'MARKET/epoch'. The side is AGENT or LEDGER.
CREATE TABLE sequence_mark (
  side TEXT NOT NULL,
  signer_set_id BIGINT NOT NULL,
  scope TEXT NOT NULL,
  floor ${ordered_text} NOT NULL,
  highest ${ordered_text} NOT NULL,
  PRIMARY KEY (side, signer_set_id, scope)
);

-- The agent's promise: one message for each sequence.
CREATE TABLE sequence_binding (
  signer_set_id BIGINT NOT NULL,
  scope TEXT NOT NULL,
  sequence ${ordered_text} NOT NULL,
  market_id TEXT NOT NULL,
  epoch_id ${ordered_text} NOT NULL,
  bundle_hash TEXT NOT NULL,
  PRIMARY KEY (signer_set_id, scope, sequence)
);
CREATE INDEX binding_by_content ON sequence_binding (bundle_hash, epoch_id, market_id, signer_set_id);

-- The ledger's promise: each sequence is accepted once.
CREATE TABLE sequence_use (
  signer_set_id BIGINT NOT NULL,
  scope TEXT NOT NULL,
  sequence ${ordered_text} NOT NULL,
  PRIMARY KEY (signer_set_id, scope, sequence)
);
