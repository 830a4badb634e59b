/** The threshold protocol's JSON forms, shared by the SDK and the relayer. Not API. */
@NullMarked
package dev.quorate.client.threshold.internal;

import org.jspecify.annotations.NullMarked;
