/** Minting's SDK: MobileCoin's files, and calls to a mint ledger. */
@NullMarked
package dev.quorate.client.mint;

import org.jspecify.annotations.NullMarked;
