/** The commands that every use shares. Not API. */
@NullMarked
package dev.quorate.cli.internal;

import org.jspecify.annotations.NullMarked;
