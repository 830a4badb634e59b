/** Encodings shared by Quorate's modules. Not API: anything here may change. */
@NullMarked
package dev.quorate.core.internal;

import org.jspecify.annotations.NullMarked;
