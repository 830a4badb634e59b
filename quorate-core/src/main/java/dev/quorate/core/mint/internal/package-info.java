/** Minting's encodings and the ledger's decisions, free of storage. Not API. */
@NullMarked
package dev.quorate.core.mint.internal;

import org.jspecify.annotations.NullMarked;
