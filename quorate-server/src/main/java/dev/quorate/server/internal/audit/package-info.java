/** The append-only, hash-chained audit log, and the one way of changing the store under it. */
@NullMarked
package dev.quorate.server.internal.audit;

import org.jspecify.annotations.NullMarked;
