package dev.quorate.server.internal.keystore;

import dev.quorate.core.crypto.Ed25519PublicKey;

/**
 * Where a private key is.
 *
 * @param reference means something to that store only, and is no secret
 */
public record StoredKey(Ed25519PublicKey publicKey, String store, String reference) {}
