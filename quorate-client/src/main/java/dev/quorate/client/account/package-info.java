/**
 * The SDK of smart accounts, in three layers: an {@code Operation} is the message, an {@link
 * dev.quorate.client.account.AccountRequest} gathers its proofs, and the {@link
 * dev.quorate.client.account.AccountClient} sends it.
 */
@NullMarked
package dev.quorate.client.account;

import org.jspecify.annotations.NullMarked;
