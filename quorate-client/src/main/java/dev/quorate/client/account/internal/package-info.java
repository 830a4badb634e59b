/** Smart accounts' JSON forms, shared by the SDK, the server and the command line. Not API. */
@NullMarked
package dev.quorate.client.account.internal;

import org.jspecify.annotations.NullMarked;
