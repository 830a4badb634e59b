/**
 * Smart accounts: signers of five types, the operations that they approve, and the state that those
 * change.
 */
@NullMarked
package dev.quorate.core.account;

import org.jspecify.annotations.NullMarked;
