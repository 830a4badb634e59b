package dev.quorate.cli.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.server.internal.account.AccountSettings;
import dev.quorate.server.internal.mint.MintSettings;

/** What a permission or an audit row is about: a market, a token or a smart account. */
final class Scopes {
  private Scopes() {}

  /** In the one spelling that is stored. */
  static String parse(String text) {
    String[] parts = text.strip().split(":", 2);
    if (parts.length == 1) {
      return MarketId.normalize(text).value();
    }
    return switch (parts[0]) {
      case "token" -> MintSettings.scopeOf(U64.parse(parts[1]));
      case "vault" -> AccountSettings.scopeOf(parts[1]);
      default -> throw Refusal.invalid("a scope is a market's id, token:ID or vault:NAME");
    };
  }
}
