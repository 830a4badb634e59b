-- State that expires and can be used only so often. Only a hash of each id is kept.
CREATE TABLE one_shot (
  id_hash TEXT PRIMARY KEY,
  owner TEXT NOT NULL,
  expires_at_ms BIGINT NOT NULL,
  uses_left INTEGER NOT NULL,
  record TEXT NOT NULL
);
CREATE INDEX one_shot_by_owner ON one_shot (owner);
CREATE INDEX one_shot_by_expiry ON one_shot (expires_at_ms);
CREATE INDEX rate_limit_by_time ON rate_limit (paid_until_us);

CREATE TABLE passkey (
  credential_id TEXT PRIMARY KEY,
  account_id TEXT NOT NULL,
  rp_id TEXT NOT NULL,
  -- WebAuthn's attested credential data, which holds the public key.
  credential TEXT NOT NULL,
  counter BIGINT NOT NULL,
  created_at_ms BIGINT NOT NULL,
  disabled_at_ms BIGINT
);
CREATE INDEX passkey_by_account ON passkey (account_id);

-- Points are base64url.
CREATE TABLE threshold_key (
  key_id TEXT PRIMARY KEY,
  account_id TEXT NOT NULL,
  rp_id TEXT NOT NULL,
  epoch ${ordered_text} NOT NULL,
  client_id INTEGER NOT NULL,
  client_share TEXT NOT NULL,
  relayer_id INTEGER NOT NULL,
  relayer_share TEXT NOT NULL,
  derivation TEXT NOT NULL,
  -- What the keygen strategy keeps: an encrypted share, the name of a fleet's key, or nothing.
  kept TEXT NOT NULL,
  created_at_ms BIGINT NOT NULL,
  retired_at_ms BIGINT,
  UNIQUE (account_id, rp_id, client_share, epoch)
);
