/** The server's log: one JSON object a line, on standard error. */
@NullMarked
package dev.quorate.server.internal.logging;

import org.jspecify.annotations.NullMarked;
