/** The derivations and bound messages of docs/reference/threshold-protocol.md. Not API. */
@NullMarked
package dev.quorate.core.threshold.internal;

import org.jspecify.annotations.NullMarked;
