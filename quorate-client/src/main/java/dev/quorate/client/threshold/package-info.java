/** The client of a threshold key: a passkey yields one share, and the relayer holds the other. */
@NullMarked
package dev.quorate.client.threshold;

import org.jspecify.annotations.NullMarked;
