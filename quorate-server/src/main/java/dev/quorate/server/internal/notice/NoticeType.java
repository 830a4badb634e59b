package dev.quorate.server.internal.notice;

/** Every kind of notice. Receivers rely on the names, which docs/operations/webhooks.md lists. */
public enum NoticeType {
  PROPOSAL_WAITING("proposal.waiting"),
  PROPOSAL_VOTED("proposal.voted"),
  PROPOSAL_READY("proposal.ready"),
  PROPOSAL_REJECTED("proposal.rejected"),
  PROPOSAL_CANCELLED("proposal.cancelled"),
  PROPOSAL_EXECUTED("proposal.executed"),
  ACCOUNT_SETTINGS_CHANGED("account.settings_changed"),
  PAYMENT_LANDED("payment.landed"),
  PAYMENT_FAILED("payment.failed"),
  PAYMENT_EXPIRED("payment.expired"),
  PAYMENT_UNKNOWN("payment.unknown"),
  PAYMENT_INCOMPLETE("payment.incomplete"),
  MARKET_PAUSED("market.paused"),
  MARKET_RESUMED("market.resumed"),
  MARKET_RULES_CHANGED("market.rules_changed"),
  MARKET_ROTATION_SCHEDULED("market.rotation_scheduled"),
  MARKET_ROTATION_CANCELLED("market.rotation_cancelled"),
  MARKET_ROTATED("market.rotated"),
  SET_CHANGE_SCHEDULED("signer_set.change_scheduled"),
  SET_CHANGE_CANCELLED("signer_set.change_cancelled"),
  SET_DEPRECATED("signer_set.deprecated"),
  SET_COMPROMISED("signer_set.compromised"),
  MINT_GOVERNORS_LOADED("mint.governors_loaded"),
  MINT_MINTERS_CHANGED("mint.minters_changed"),
  KEY_REVOKED("key.revoked"),
  KEY_SHARES_REFRESHED("key.shares_refreshed"),
  SECRET_ROTATED("secret.rotated"),
  STORE_RESTORED("store.restored"),
  TEST("webhook.test");

  private final String wireName;

  NoticeType(String wireName) {
    this.wireName = wireName;
  }

  public String wireName() {
    return wireName;
  }
}
