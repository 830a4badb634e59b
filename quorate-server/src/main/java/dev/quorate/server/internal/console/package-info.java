/** The web console: its files, and the people who log in to it with passkeys. */
@NullMarked
package dev.quorate.server.internal.console;

import org.jspecify.annotations.NullMarked;
