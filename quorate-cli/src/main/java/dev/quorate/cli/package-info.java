/** The command line's entry point. Its contract is its commands, flags and exit codes. */
@NullMarked
package dev.quorate.cli;

import org.jspecify.annotations.NullMarked;
