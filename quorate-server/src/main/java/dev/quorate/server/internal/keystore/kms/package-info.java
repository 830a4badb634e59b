/** Keys in AWS KMS. No other package sees the AWS SDK. */
@NullMarked
package dev.quorate.server.internal.keystore.kms;

import org.jspecify.annotations.NullMarked;
