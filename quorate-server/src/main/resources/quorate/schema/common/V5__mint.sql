-- Each protobuf column is one of MobileCoin's messages, in hex.

-- next_block, block_version and tokens_revision. Each only rises.
CREATE TABLE mint_counter (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
);

-- At most one row: the tokens.json in force.
CREATE TABLE mint_tokens (
  trust_root TEXT PRIMARY KEY,
  record TEXT NOT NULL
);

CREATE TABLE mint_governors (
  token_id TEXT PRIMARY KEY,
  trust_root TEXT NOT NULL,
  protobuf TEXT NOT NULL
);

CREATE TABLE mint_active_configs (
  token_id TEXT PRIMARY KEY,
  protobuf TEXT NOT NULL
);

-- One transaction to a block. The unique key is the record of used nonces.
CREATE TABLE mint_block (
  block_index ${ordered_text} PRIMARY KEY,
  block_version INTEGER NOT NULL,
  time_ms BIGINT NOT NULL,
  kind TEXT NOT NULL,
  token_id TEXT NOT NULL,
  nonce TEXT NOT NULL,
  hash TEXT NOT NULL,
  protobuf TEXT NOT NULL,
  validated_protobuf TEXT,
  UNIQUE (kind, token_id, nonce)
);
