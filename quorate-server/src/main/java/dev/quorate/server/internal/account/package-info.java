/** Smart accounts: routes, service, vault and SQL. */
@NullMarked
package dev.quorate.server.internal.account;

import org.jspecify.annotations.NullMarked;
