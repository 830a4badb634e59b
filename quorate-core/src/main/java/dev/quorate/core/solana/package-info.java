/** Solana's addresses and signature precompile, as bytes. Nothing here talks to a chain. */
@NullMarked
package dev.quorate.core.solana;

import org.jspecify.annotations.NullMarked;
