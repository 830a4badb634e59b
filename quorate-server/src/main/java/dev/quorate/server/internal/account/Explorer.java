package dev.quorate.server.internal.account;

import dev.quorate.core.Refusal;

/** A site that shows Solana transactions. The server only links to it, and never calls it. */
public record Explorer(String template) {
  private static final String ID = "{id}";

  public static final Explorer DEFAULT = new Explorer("https://explorer.solana.com/tx/" + ID);

  public Explorer {
    if (!template.matches("https?://[!-~]+") || !template.contains(ID)) {
      throw Refusal.invalid(
          "expected an http or https URL with " + ID + " where a transaction's id goes");
    }
  }

  String linkTo(String transactionId) {
    return template.replace(ID, transactionId);
  }
}
