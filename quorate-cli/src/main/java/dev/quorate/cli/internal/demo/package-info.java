/** The demos: real server processes in a temporary folder, driven through the public SDK. */
@NullMarked
package dev.quorate.cli.internal.demo;

import org.jspecify.annotations.NullMarked;
