/** The oracle's values: messages, bundles, signer sets, markets and epochs. */
@NullMarked
package dev.quorate.core.oracle;

import org.jspecify.annotations.NullMarked;
