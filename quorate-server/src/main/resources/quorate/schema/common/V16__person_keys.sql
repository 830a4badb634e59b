-- Who holds a key: a wallet, or a passkey that a revoked person has brought to a new invitation.
-- A passkey with no row here is held by the name in its row of person.
CREATE TABLE person_key (
  -- Hex, as a smart account's signer has it.
  public_key ${ordered_text} PRIMARY KEY,
  name TEXT NOT NULL,
  -- PASSKEY, ETHEREUM or SOLANA.
  kind TEXT NOT NULL,
  linked_at_ms BIGINT NOT NULL
);

CREATE INDEX person_key_name ON person_key (name);
