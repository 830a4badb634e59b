package dev.quorate.server.internal.mint;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.mint.MintConfig;
import dev.quorate.core.mint.MintConfigTxPrefix;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.mint.internal.MintRules;
import dev.quorate.core.mint.internal.TokensConfig;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.KeyUse;
import dev.quorate.server.internal.keystore.KeyUses;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import dev.quorate.server.internal.store.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Runs the core's mint rules, each change in one audited transaction. */
record MintService(Recorder recorder, MintSettings settings, Ed25519PublicKey trustRoot) {
  // Block 0 is the origin, which holds no transaction.
  private static final U64 FIRST_BLOCK = U64.of(1);

  MintTables tables(Sql sql) {
    return new MintTables(sql, trustRoot);
  }

  MintRules rules(Sql sql) {
    Map<String, U64> counters = MintTables.counters(sql);
    return new MintRules(
        (int)
            counters
                .getOrDefault(MintTables.BLOCK_VERSION, U64.of(settings.firstBlockVersion()))
                .bits(),
        counters.getOrDefault(MintTables.NEXT_BLOCK, FIRST_BLOCK),
        tables(sql));
  }

  /** Returns the new block's index. */
  U64 submit(Attempt attempt, MintTransaction tx) {
    return recorder.run(
        attempt,
        transaction -> {
          MintRules rules = rules(transaction.sql());
          MintRules.Accepted accepted = rules.accept(tx);
          requireTrustRootInForce(transaction.sql());
          if (tx.prefix() instanceof MintConfigTxPrefix prefix) {
            claim(transaction.sql(), prefix.configs().stream().map(MintConfig::signerSet).toList());
            transaction.announce(newMinters(prefix.tokenId(), rules.nextBlock()));
          }
          tables(transaction.sql())
              .append(
                  rules.nextBlock(),
                  rules.blockVersion(),
                  transaction.nowMs(),
                  tx,
                  accepted.configs());
          accepted
              .signers()
              .forEach(
                  key ->
                      transaction.event(
                          Map.of(
                              AuditField.SIGNER_KEY, key, AuditField.SEQUENCE, rules.nextBlock())));
          return rules.nextBlock();
        });
  }

  MintRules loadTokens(Attempt attempt, TokensConfig tokens) {
    return recorder.run(
        attempt.with(AuditField.BUNDLE_HASH, Bytes32.fromBytes(tokens.governors().signedBytes())),
        transaction -> {
          MintRules rules = rules(transaction.sql());
          tokens.requireFitForNode(trustRoot, rules.blockVersion());
          requireTrustRootInForce(transaction.sql());
          KeyUses.claim(transaction.sql(), trustRoot, KeyUse.MINTING);
          claim(transaction.sql(), tokens.governors().byToken().values());
          tables(transaction.sql()).replaceTokens(tokens);
          transaction.announce(
              Notice.of(
                  NoticeType.MINT_GOVERNORS_LOADED,
                  "A list of the tokens' governors was loaded.",
                  Json.object()));
          // No block can come before governors, so this is where the configured version is fixed.
          MintTables.setCounter(
              transaction.sql(), MintTables.BLOCK_VERSION, U64.of(rules.blockVersion()));
          transaction.event(
              Map.of(
                  AuditField.SIGNER_KEY,
                  trustRoot,
                  AuditField.DETAIL,
                  tokens.governors().byToken()));
          return rules;
        });
  }

  MintRules upgrade(Attempt attempt, int version) {
    return recorder.run(
        attempt,
        transaction -> {
          int present = rules(transaction.sql()).blockVersion();
          if (version < present || version > MintRules.HIGHEST_VERSION) {
            throw new Refusal(
                ErrorCode.INVALID_STATE,
                "the block version is %d, and can only rise, up to %d"
                    .formatted(present, MintRules.HIGHEST_VERSION));
          }
          MintTables.setCounter(transaction.sql(), MintTables.BLOCK_VERSION, U64.of(version));
          transaction.event(
              Map.of(AuditField.DETAIL, "block version " + present + " to " + version));
          return rules(transaction.sql());
        });
  }

  private static Notice newMinters(U64 token, U64 block) {
    return new Notice(
        NoticeType.MINT_MINTERS_CHANGED,
        MintSettings.scopeOf(token),
        "The governors of token " + token + " set its minters and limits anew.",
        List.of(),
        "minting",
        Json.object().put("token_id", token.toString()).put("block_index", block.toString()));
  }

  private void requireTrustRootInForce(Sql sql) {
    if (KeyTable.revokedEverywhere(sql).contains(trustRoot)) {
      throw KeyTable.revoked(trustRoot).in("the trust root");
    }
  }

  private static void claim(Sql sql, Collection<Quorum> quorums) {
    quorums.forEach(quorum -> KeyUses.claimAll(sql, quorum.allKeys(), KeyUse.MINTING));
  }
}
