/** Keys in a hardware security module, reached through PKCS#11. */
@NullMarked
package dev.quorate.server.internal.keystore.pkcs11;

import org.jspecify.annotations.NullMarked;
