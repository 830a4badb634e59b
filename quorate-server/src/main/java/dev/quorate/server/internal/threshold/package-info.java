/**
 * The relayer: the second party of passkey threshold keys (docs/reference/threshold-protocol.md).
 */
@NullMarked
package dev.quorate.server.internal.threshold;

import org.jspecify.annotations.NullMarked;
