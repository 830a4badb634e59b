/**
 * The database: connections, migrations and group commit. All SQL here and in the uses is portable.
 */
@NullMarked
package dev.quorate.server.internal.store;

import org.jspecify.annotations.NullMarked;
