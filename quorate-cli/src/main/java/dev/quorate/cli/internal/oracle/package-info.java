/** The oracle's commands. */
@NullMarked
package dev.quorate.cli.internal.oracle;

import org.jspecify.annotations.NullMarked;
