/** The mint ledger: routes, service and SQL. */
@NullMarked
package dev.quorate.server.internal.mint;

import org.jspecify.annotations.NullMarked;
