/** NEAR's actions as JSON. Not API. */
@NullMarked
package dev.quorate.client.near.internal;

import org.jspecify.annotations.NullMarked;
