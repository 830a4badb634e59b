/** The protobuf form of quorums. Not API. */
@NullMarked
package dev.quorate.core.quorum.internal;

import org.jspecify.annotations.NullMarked;
