/** The oracle: signer agent, registry and ledger, each as routes, service and SQL. */
@NullMarked
package dev.quorate.server.internal.oracle;

import org.jspecify.annotations.NullMarked;
