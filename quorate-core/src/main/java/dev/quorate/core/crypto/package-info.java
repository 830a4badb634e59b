/** Keys, signatures and hashes under Quorate's one Ed25519 rule. */
@NullMarked
package dev.quorate.core.crypto;

import org.jspecify.annotations.NullMarked;
