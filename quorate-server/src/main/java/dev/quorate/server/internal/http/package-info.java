/** The listener, and what every request goes through: authentication, limits, audit and metrics. */
@NullMarked
package dev.quorate.server.internal.http;

import org.jspecify.annotations.NullMarked;
