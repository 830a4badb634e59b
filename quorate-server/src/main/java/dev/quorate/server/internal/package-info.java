/** The server's assembly. Its contract is HTTP: nothing under this package is API. */
@NullMarked
package dev.quorate.server.internal;

import org.jspecify.annotations.NullMarked;
