/** What every use shares: exact integers and refusals. */
@NullMarked
package dev.quorate.core;

import org.jspecify.annotations.NullMarked;
