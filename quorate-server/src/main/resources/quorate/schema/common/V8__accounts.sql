-- A record is the JSON form that the API returns. A vault belongs to one account.
CREATE TABLE account (
  name ${ordered_text} PRIMARY KEY,
  vault TEXT NOT NULL UNIQUE,
  record TEXT NOT NULL
);

-- One row: how many changes all accounts have had. The witness keeps a copy.
CREATE TABLE account_counter (
  changes BIGINT NOT NULL
);
INSERT INTO account_counter VALUES (0);

CREATE TABLE account_transaction (
  consensus_key TEXT NOT NULL,
  transaction_index ${ordered_text} NOT NULL,
  record TEXT NOT NULL,
  PRIMARY KEY (consensus_key, transaction_index)
);

CREATE TABLE account_buffer (
  consensus_key TEXT NOT NULL,
  creator TEXT NOT NULL,
  buffer_index INTEGER NOT NULL,
  final_hash TEXT NOT NULL,
  final_size INTEGER NOT NULL,
  content TEXT NOT NULL,
  PRIMARY KEY (consensus_key, creator, buffer_index)
);

-- The one message that the vault may sign for an executed transaction, and then its signature.
CREATE TABLE account_execution (
  consensus_key TEXT NOT NULL,
  transaction_index TEXT NOT NULL,
  block_hash TEXT NOT NULL,
  near_nonce TEXT,
  -- Set only if the blockhash came from the RPC node. Without it, nothing is ever signed again.
  last_valid_height BIGINT,
  signature TEXT,
  -- The message's hash. Solana takes one message once, so two transactions must not share it.
  message_hash TEXT UNIQUE,
  PRIMARY KEY (consensus_key, transaction_index)
);
