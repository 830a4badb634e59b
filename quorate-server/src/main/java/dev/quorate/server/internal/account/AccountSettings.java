package dev.quorate.server.internal.account;

import dev.quorate.core.account.internal.AccountChecks;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.io.internal.Value;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [accounts]} section.
 *
 * @param solanaNode if set, blockhashes come from this node, and executed transactions go to it
 * @param keyStore where new vault keys go, if there are several
 */
public record AccountSettings(
    @Nullable RpcAddress solanaNode, @Nullable String keyStore, Explorer explorer) {
  public AccountSettings(@Nullable RpcAddress solanaNode, @Nullable String keyStore) {
    this(solanaNode, keyStore, Explorer.DEFAULT);
  }

  public static AccountSettings read(Value section, Path configFile) {
    section.allowing(
        "solana_rpc_url", "solana_rpc_headers_file", "solana_explorer_url", "key_store");
    return new AccountSettings(
        RpcAddress.read(section, "solana", configFile).orElse(null),
        section.optional("key_store", Value::text).orElse(null),
        section
            .optional("solana_explorer_url", url -> url.text(Explorer::new))
            .orElse(Explorer.DEFAULT));
  }

  /** What a caller needs permission for, and what the audit log files an account under. */
  public static String scopeOf(String account) {
    return "vault:" + AccountChecks.requireName(account);
  }
}
