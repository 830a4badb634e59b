/** Minting's commands, with the flags of MobileCoin's mint client. */
@NullMarked
package dev.quorate.cli.internal.mint;

import org.jspecify.annotations.NullMarked;
