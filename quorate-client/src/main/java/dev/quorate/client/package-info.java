/** The Java SDK: reaching a server, and reading key files. */
@NullMarked
package dev.quorate.client;

import org.jspecify.annotations.NullMarked;
