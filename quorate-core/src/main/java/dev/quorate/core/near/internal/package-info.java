/** Borsh for NEAR's actions. Not API. */
@NullMarked
package dev.quorate.core.near.internal;

import org.jspecify.annotations.NullMarked;
