/** NEAR's transactions, delegates and messages, as Borsh. Nothing here talks to a chain. */
@NullMarked
package dev.quorate.core.near;

import org.jspecify.annotations.NullMarked;
