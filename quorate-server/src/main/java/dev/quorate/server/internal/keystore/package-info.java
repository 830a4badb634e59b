/** Where private keys live, and which of them may sign. */
@NullMarked
package dev.quorate.server.internal.keystore;

import org.jspecify.annotations.NullMarked;
