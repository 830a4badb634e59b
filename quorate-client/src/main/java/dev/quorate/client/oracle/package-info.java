/** The oracle's SDK: typed calls, verification and the submitter. */
@NullMarked
package dev.quorate.client.oracle;

import org.jspecify.annotations.NullMarked;
