package dev.quorate.core.quorum;

import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A key's claim to have signed. It is identified by the key, never by the signature's bytes. */
public record Approval(Ed25519PublicKey key, Ed25519Signature signature) {
  /** One approval per key, sorted by key bytes: the form in which lists are stored. */
  public static List<Approval> canonical(Collection<Approval> approvals) {
    Map<Ed25519PublicKey, Approval> byKey = new TreeMap<>();
    approvals.forEach(approval -> byKey.putIfAbsent(approval.key(), approval));
    return List.copyOf(byKey.values());
  }
}
