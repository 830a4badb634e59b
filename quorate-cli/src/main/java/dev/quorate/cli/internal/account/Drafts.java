package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.PrivateKeyFiles;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.DraftRequest;
import dev.quorate.client.account.internal.PayloadFile;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Payload;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Pasted;
import dev.quorate.io.internal.Value;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Has the server make a payload of a payment, a payout file or a transaction from elsewhere. */
final class Drafts {
  private static final Pattern JSON = Pattern.compile("(?s)([{\\[].*)?");

  /**
   * Base64 or Base58, perhaps in quotes or over several lines. A CSV's separators are not in it.
   */
  private static final Pattern ENCODED = Pattern.compile("[0-9A-Za-z+/=_\"'\\n -]+");

  private Drafts() {}

  /** The client has checked that the draft does what was asked, and nothing else. */
  static Draft of(Keyholder keyholder, Target target, DraftRequest request) {
    try {
      Draft draft = keyholder.client().draft(target.name(), request.underPolicy(target.policyId()));
      draft.notes().forEach(note -> keyholder.out().note("From the server: " + note));
      return draft;
    } catch (Refusal refusal) {
      throw withTheOptionThatHelps(refusal);
    }
  }

  /** The server serves the console too, so it names no option. */
  private static Refusal withTheOptionThatHelps(Refusal refusal) {
    String message = refusal.getMessage();
    if (message.contains("state the decimal mark")) {
      message += " (account pay and payout take --decimal-mark point or comma)";
    }
    if (refusal.facts().containsKey("allow_program_address")) {
      message += " (account pay and payout take --allow-program-address)";
    }
    return new Refusal(refusal.code(), message);
  }

  /** Of a payload file, whichever form it has. */
  static Payload payloadIn(Path file, Keyholder keyholder, Target target, Account account) {
    byte[] bytes = readForServer(file);
    String text = Pasted.trim(InputFiles.decodeLeniently(bytes));
    try {
      if (JSON.matcher(text).matches()) {
        return PayloadFile.read(Value.parse(bytes), account);
      }
      DraftRequest request =
          ENCODED.matcher(text).matches()
              ? DraftRequest.imported(text)
              : DraftRequest.payout(bytes);
      return of(keyholder, target, request).payload();
    } catch (Refusal refusal) {
      throw refusal.in(file);
    }
  }

  /** The file goes to the server, so a private key that was named by mistake must stop here. */
  static byte[] readForServer(Path file) {
    return InputFiles.parse(
        file,
        bytes -> {
          if (SignerArgument.isPrivateKey(bytes) || PrivateKeyFiles.isBare(bytes)) {
            throw Refusal.invalid(
                "this looks like a private key, so it was not sent to the server");
          }
          return bytes;
        });
  }
}
