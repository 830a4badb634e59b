/** Who is calling, and what they may do. */
@NullMarked
package dev.quorate.server.internal.auth;

import org.jspecify.annotations.NullMarked;
