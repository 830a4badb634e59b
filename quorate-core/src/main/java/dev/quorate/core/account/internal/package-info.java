/** Smart accounts' encodings and decisions, free of storage. Not API. */
@NullMarked
package dev.quorate.core.account.internal;

import org.jspecify.annotations.NullMarked;
