/** The cosigner fleet: t of n machines behind one relayer (docs/reference/fleet.md). */
@NullMarked
package dev.quorate.server.internal.threshold.fleet;

import org.jspecify.annotations.NullMarked;
