package dev.quorate.client.account;

import dev.quorate.core.U64;
import dev.quorate.core.solana.SolanaAddress;
import org.jspecify.annotations.Nullable;

/**
 * How much of one asset a vault holds, as the server's Solana node says.
 *
 * @param mint null for SOL
 * @param amount in lamports, or the token's smallest unit
 * @param frozen whether the token's issuer has frozen any of it
 */
public record Balance(@Nullable SolanaAddress mint, U64 amount, int decimals, boolean frozen) {}
