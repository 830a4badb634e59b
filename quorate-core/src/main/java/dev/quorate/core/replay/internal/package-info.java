/** What guards and signer agents share. Not API. */
@NullMarked
package dev.quorate.core.replay.internal;

import org.jspecify.annotations.NullMarked;
