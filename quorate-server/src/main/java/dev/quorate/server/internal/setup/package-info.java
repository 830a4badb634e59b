/** Making new installations, and credentials for their callers. */
@NullMarked
package dev.quorate.server.internal.setup;

import org.jspecify.annotations.NullMarked;
