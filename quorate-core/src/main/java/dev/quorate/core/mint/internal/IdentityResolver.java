package dev.quorate.core.mint.internal;

import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.quorum.Quorum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns the identities of one file into quorums, exactly as MobileCoin does, within bounded work.
 */
public final class IdentityResolver {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_MEMBERS_IN_FILE = 10 * Quorum.MAX_MEMBERS;

  private int membersInFile;

  public NamedQuorum resolve(SignerIdentity identity, Map<String, SignerIdentity> defined) {
    Walk walk = new Walk(defined);
    Quorum quorum = walk.resolve(identity, 0);
    if (!quorum.isValid()) {
      throw TokensError.refusal(
          "SignerSetValidationFailed", "a threshold is 0 or above its number of signers");
    }
    return new NamedQuorum(quorum, walk.names);
  }

  private final class Walk {
    private final Map<String, SignerIdentity> defined;
    private final Map<Object, String> names = new HashMap<>();
    private int members;

    Walk(Map<String, SignerIdentity> defined) {
      this.defined = defined;
    }

    Quorum resolve(SignerIdentity identity, int depth) {
      if (depth >= MAX_DEPTH) {
        throw TokensError.refusal(
            "NestingTooDeep",
            "identities go " + MAX_DEPTH + " deep, or a name leads back to itself");
      }
      if (identity instanceof SignerIdentity.Single single) {
        countMember();
        return Quorum.imported(1, List.of(single.key()), List.of());
      }
      return identity instanceof SignerIdentity.Named named
          ? lookUp(named.name(), depth)
          : group((SignerIdentity.MultiSig) identity, depth);
    }

    private Quorum lookUp(String name, int depth) {
      SignerIdentity target = defined.get(name);
      if (target == null) {
        throw TokensError.refusal(
            "UnknownSignerIdentity",
            "no identity is named " + Printable.quoted(name) + "; names are case-sensitive");
      }
      Quorum quorum = resolve(target, depth + 1);
      names.putIfAbsent(isLoneKey(quorum) ? quorum.keys().get(0) : quorum, name);
      return quorum;
    }

    private Quorum group(SignerIdentity.MultiSig multiSig, int depth) {
      List<Ed25519PublicKey> keys = new ArrayList<>();
      List<Quorum> groups = new ArrayList<>();
      for (SignerIdentity signer : multiSig.signers()) {
        Quorum child = resolve(signer, depth + 1);
        if (isLoneKey(child)) {
          // Upstream drops such a child's threshold unchecked, and the hash depends on doing the
          // same.
          keys.add(child.keys().get(0));
        } else {
          countMember();
          groups.add(child);
        }
      }
      return Quorum.imported(multiSig.threshold(), keys, groups);
    }

    // Counted on the way, because names can double the size at each level.
    private void countMember() {
      members++;
      membersInFile++;
      if (members > Quorum.MAX_MEMBERS || membersInFile > MAX_MEMBERS_IN_FILE) {
        throw TokensError.refusal(
            "TooManyMembers",
            "once names are expanded, a signer set may have %d members and a file %d"
                .formatted(Quorum.MAX_MEMBERS, MAX_MEMBERS_IN_FILE));
      }
    }
  }

  private static boolean isLoneKey(Quorum quorum) {
    return quorum.keys().size() == 1 && quorum.groups().isEmpty();
  }
}
