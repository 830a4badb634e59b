/** Webhooks: notices wait in a sealed outbox, and go to the URLs that the config names. */
@NullMarked
package dev.quorate.server.internal.webhook;

import org.jspecify.annotations.NullMarked;
