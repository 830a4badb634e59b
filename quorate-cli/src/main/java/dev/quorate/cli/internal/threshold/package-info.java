/** The commands of the relayer's fleet. */
@NullMarked
package dev.quorate.cli.internal.threshold;

import org.jspecify.annotations.NullMarked;
