/** Real services on loopback, which last as long as a test or a benchmark. */
@NullMarked
package dev.quorate.testbed.internal;

import org.jspecify.annotations.NullMarked;
