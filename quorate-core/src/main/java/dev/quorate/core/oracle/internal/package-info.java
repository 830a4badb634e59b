/** The ledger's and the signer agent's decisions, free of storage. Not API. */
@NullMarked
package dev.quorate.core.oracle.internal;

import org.jspecify.annotations.NullMarked;
