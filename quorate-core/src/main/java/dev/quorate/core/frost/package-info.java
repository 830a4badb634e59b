/**
 * FROST(Ed25519, SHA-512) of RFC 9591, with key generation, refresh and repair. The caller carries
 * the messages, over channels that are authenticated and, for shares, private.
 */
@NullMarked
package dev.quorate.core.frost;

import org.jspecify.annotations.NullMarked;
