/** What the uses tell people about, without knowing who listens or how. */
@NullMarked
package dev.quorate.server.internal.notice;

import org.jspecify.annotations.NullMarked;
