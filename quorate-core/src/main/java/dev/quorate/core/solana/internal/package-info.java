/** The layout of precompile instructions. Not API. */
@NullMarked
package dev.quorate.core.solana.internal;

import org.jspecify.annotations.NullMarked;
