/** Minting's JSON forms, shared by the SDK, the server and the command line. Not API. */
@NullMarked
package dev.quorate.client.mint.internal;

import org.jspecify.annotations.NullMarked;
