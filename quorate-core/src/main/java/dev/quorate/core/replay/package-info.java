/**
 * What makes an approval single use. These are decisions only: the caller stores the outcome
 * atomically.
 */
@NullMarked
package dev.quorate.core.replay;

import org.jspecify.annotations.NullMarked;
