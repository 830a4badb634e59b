-- The passkey of a caller who is a person. Ids and keys are hex.
CREATE TABLE person (
  name ${ordered_text} PRIMARY KEY,
  credential_id TEXT NOT NULL UNIQUE,
  rp_id TEXT NOT NULL,
  credential TEXT NOT NULL,
  -- Compressed P-256, as a smart account's signer has it.
  public_key TEXT NOT NULL UNIQUE,
  counter BIGINT NOT NULL
);
