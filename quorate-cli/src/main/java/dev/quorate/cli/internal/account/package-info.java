/** The commands of smart accounts. */
@NullMarked
package dev.quorate.cli.internal.account;

import org.jspecify.annotations.NullMarked;
