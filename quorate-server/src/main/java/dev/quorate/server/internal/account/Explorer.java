package dev.quorate.server.internal.account;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.Refusal;
import java.net.URLEncoder;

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

  /**
   * For a trial. A node on this machine is named in the link, so that the reader's browser asks it.
   * No other is, since its URL may hold a key.
   */
  public static Explorer forTrialOn(String nodeUrl) {
    return nodeUrl.matches("http://(127\\.0\\.0\\.1|localhost):[0-9]+/?")
        ? new Explorer(
            DEFAULT.template + "?cluster=custom&customUrl=" + URLEncoder.encode(nodeUrl, UTF_8))
        : DEFAULT;
  }

  String linkTo(String transactionId) {
    return template.replace(ID, transactionId);
  }
}
