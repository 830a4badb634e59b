/** Thin wrappers over libsodium's group and scalar arithmetic. Not API. */
@NullMarked
package dev.quorate.core.crypto.internal;

import org.jspecify.annotations.NullMarked;
