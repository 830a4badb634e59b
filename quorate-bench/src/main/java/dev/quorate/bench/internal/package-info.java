/** JMH benchmarks. Each has its baseline beside it, so that one run gives a ratio. */
@NullMarked
package dev.quorate.bench.internal;

import org.jspecify.annotations.NullMarked;
