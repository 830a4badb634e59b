package dev.quorate.client.account;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import org.jspecify.annotations.Nullable;

/**
 * What a chain needs that expires too soon to be voted on. It cannot change what a payload does.
 *
 * @param blockHash Solana's recent blockhash, or NEAR's block hash
 * @param nonce the vault's next access key nonce on NEAR, and null for Solana
 */
public record ChainContext(Bytes32 blockHash, @Nullable U64 nonce) {}
