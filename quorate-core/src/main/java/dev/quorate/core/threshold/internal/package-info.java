/** The derivations and bound messages of docs/threshold-protocol.md. Not API. */
@NullMarked
package dev.quorate.core.threshold.internal;

import org.jspecify.annotations.NullMarked;
