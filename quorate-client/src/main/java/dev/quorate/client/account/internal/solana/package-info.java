/**
 * A vault's balances, drafts and previews, from a Solana node. Not API: anything here may change.
 */
@NullMarked
package dev.quorate.client.account.internal.solana;

import org.jspecify.annotations.NullMarked;
