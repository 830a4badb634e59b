package dev.quorate.client.account.internal;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * One payment of a payout file, as written there. Its texts are unchecked.
 *
 * @param line where the row starts in the file, counted from 1
 * @param payee an address, or a name from an address book
 * @param amount above zero, in whole units of the asset, without zeros at the end of its fraction
 */
public record PayoutRow(
    int line, String payee, BigDecimal amount, Optional<String> asset, Optional<String> memo) {}
