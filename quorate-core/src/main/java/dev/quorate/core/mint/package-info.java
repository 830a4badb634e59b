/** Mint transactions and their governors, byte-compatible with MobileCoin. */
@NullMarked
package dev.quorate.core.mint;

import org.jspecify.annotations.NullMarked;
