/** Whether enough of the right keys approved. */
@NullMarked
package dev.quorate.core.quorum;

import org.jspecify.annotations.NullMarked;
