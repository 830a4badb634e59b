-- A u64 is 20 digits with leading zeros, except in the audit log, which holds exactly what it hashed.
-- Keys and hashes are lower-case hex. Times are Unix milliseconds.

CREATE TABLE store_identity (
  id TEXT PRIMARY KEY,
  mode TEXT NOT NULL,
  write_probes BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE audit_log (
  position ${row_number} PRIMARY KEY,
  time_ms BIGINT NOT NULL,
  request_id TEXT NOT NULL,
  caller TEXT NOT NULL,
  action TEXT NOT NULL,
  result TEXT NOT NULL,
  code TEXT,
  market_id TEXT,
  epoch_id TEXT,
  bundle_hash TEXT,
  signer_set_id TEXT,
  sequence TEXT,
  signer_key TEXT,
  detail TEXT,
  hash TEXT NOT NULL
);

CREATE INDEX audit_by_time ON audit_log (time_ms);
CREATE INDEX audit_by_request ON audit_log (request_id);
CREATE INDEX audit_by_caller ON audit_log (caller, position);
CREATE INDEX audit_by_action ON audit_log (action, position);
CREATE INDEX audit_by_result ON audit_log (result, position);
CREATE INDEX audit_by_code ON audit_log (code, position) WHERE code IS NOT NULL;
CREATE INDEX audit_by_market ON audit_log (market_id, position);
CREATE INDEX audit_by_epoch ON audit_log (epoch_id, position);
CREATE INDEX audit_by_bundle ON audit_log (bundle_hash);
CREATE INDEX audit_by_set ON audit_log (signer_set_id, position);
CREATE INDEX audit_by_sequence ON audit_log (sequence);
CREATE INDEX audit_by_key ON audit_log (signer_key, position);

-- One row: the audit log's last position and hash.
CREATE TABLE chain_head (
  position BIGINT NOT NULL,
  hash TEXT NOT NULL
);
INSERT INTO chain_head VALUES (0, '0000000000000000000000000000000000000000000000000000000000000000');

CREATE TABLE caller (
  name ${ordered_text} PRIMARY KEY,
  roles TEXT NOT NULL,
  markets TEXT NOT NULL,
  -- Null for a caller that uses a client certificate.
  token_hash TEXT UNIQUE,
  created_at_ms BIGINT NOT NULL,
  revoked_at_ms BIGINT
);

CREATE TABLE rate_limit (
  name TEXT PRIMARY KEY,
  paid_until_us BIGINT NOT NULL
);

CREATE TABLE signing_key (
  pubkey ${ordered_text} PRIMARY KEY,
  key_store TEXT NOT NULL,
  reference TEXT NOT NULL,
  label TEXT NOT NULL,
  created_at_ms BIGINT NOT NULL
);

CREATE TABLE revoked_key (
  pubkey ${ordered_text} PRIMARY KEY,
  revoked_at_ms BIGINT NOT NULL
);
