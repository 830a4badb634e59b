package dev.quorate.core.account.internal;

import dev.quorate.core.account.Member;

/**
 * A member whose proof has been verified, with its nonce and counter already advanced.
 *
 * @param bySessionKey whether its session key signed rather than its own
 */
public record Actor(Member member, boolean bySessionKey) {}
