package dev.quorate.client.account.internal;

/** What stands between an amount's whole part and its fraction. */
public enum DecimalMark {
  /** Not stated: the amounts themselves must show it. */
  AUTO,
  POINT,
  COMMA
}
