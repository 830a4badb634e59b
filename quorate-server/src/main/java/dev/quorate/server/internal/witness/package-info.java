/**
 * Signed checkpoints kept outside the database, which show when the database has gone backwards
 * (docs/operations/recovery.md).
 */
@NullMarked
package dev.quorate.server.internal.witness;

import org.jspecify.annotations.NullMarked;
