package dev.quorate.core.account;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** A list of signers in the packed form of the Squads smart account program. */
public final class PackedSigners {
  private static final int RP_ID_BYTES = 32;

  private PackedSigners() {}

  /** Version 1 holds native signers only. A native signer's nonce is not part of either form. */
  public static byte[] pack(List<Member> members, int version) {
    Checks.inRange("the version", version, 1, 2);
    Checks.inRange("the number of signers", members.size(), 0, 0xFFFF);
    ByteWriter out = new ByteWriter().u16(members.size()).u8(0).u8(version - 1);
    for (Member member : members) {
      byte[] payload = payloadOf(member);
      if (version == 2) {
        out.u8(member.signer().type().tag()).u16(payload.length).u8(0);
      } else if (member.signer().type() != Signer.Type.NATIVE) {
        throw new Refusal(ErrorCode.MIGRATION_REQUIRED, "version 1 holds native signers only");
      }
      out.bytes(payload);
    }
    return out.toBytes();
  }

  /**
   * Refuses any bytes that {@link #pack} would not have made, such as a wrong address or rp id
   * hash.
   */
  public static List<Member> unpack(byte[] bytes) {
    ByteReader in = new ByteReader(bytes, ErrorCode.INVALID_INPUT);
    int count = in.u16();
    in.u8();
    int version = in.u8() + 1;
    Checks.inRange("the version", version, 1, 2);
    List<Member> members =
        in.list(
            count,
            () -> {
              Signer.Type type = version == 1 ? Signer.Type.NATIVE : Signer.Type.fromTag(in.u8());
              in.bytes(version == 1 ? 0 : 3);
              return read(type, in);
            });
    if (!Arrays.equals(pack(members, version), bytes)) {
      throw Refusal.invalid(
          "a length, flag, padding or derived field is not what these signers have");
    }
    return members;
  }

  private static byte[] payloadOf(Member member) {
    Signer signer = member.signer();
    int mask = Permission.toMask(signer.permissions());
    if (signer.type() == Signer.Type.NATIVE) {
      return new ByteWriter().bytes(signer.publicKey()).u8(mask).toBytes();
    }
    ByteWriter out = new ByteWriter().u8(mask).bytes(signer.publicKey());
    if (signer.type() == Signer.Type.P256_WEBAUTHN) {
      byte[] rpId = signer.rpId().getBytes(US_ASCII);
      if (rpId.length > RP_ID_BYTES) {
        throw new Refusal(
            ErrorCode.TOO_LARGE, "an rp id of over 32 bytes works, but has no packed form");
      }
      out.u8(rpId.length)
          .bytes(Arrays.copyOf(rpId, RP_ID_BYTES))
          .bytes(Bytes32.sha256(rpId))
          .u64(U64.of(member.counter()));
    } else if (signer.type() == Signer.Type.SECP256K1) {
      out.bytes(signer.ethereumAddress()).u8(1);
    }
    Member.Session session = member.session();
    return out.bytes(session == null ? Bytes32.ZERO : session.key())
        .u64(U64.of(session == null ? 0 : session.expiresAt()))
        .u64(member.nonce())
        .toBytes();
  }

  private static Member read(Signer.Type type, ByteReader in) {
    if (type == Signer.Type.NATIVE) {
      return new Member(
          Signer.of(type, in.bytes32(), Permission.fromMask(in.u8())), U64.ZERO, 0, null);
    }
    Set<Permission> permissions = Permission.fromMask(in.u8());
    Blob key =
        Blob.fromBytes(in.bytes(type.isP256() ? 33 : type == Signer.Type.SECP256K1 ? 64 : 32));
    String rpId = "";
    long counter = 0;
    if (type == Signer.Type.P256_WEBAUTHN) {
      int length = Math.min(in.u8(), RP_ID_BYTES);
      rpId = new String(in.bytes(RP_ID_BYTES), 0, length, US_ASCII);
      in.bytes32();
      counter = in.u64().bits();
    } else if (type == Signer.Type.SECP256K1) {
      in.bytes(21);
    }
    Bytes32 sessionKey = in.bytes32();
    long expiry = in.u64().bits();
    Member.Session session =
        sessionKey.equals(Bytes32.ZERO)
            ? null
            : new Member.Session(Ed25519PublicKey.fromBytes(sessionKey.toBytes()), expiry);
    return new Member(new Signer(type, key, permissions, rpId), in.u64(), counter, session);
  }
}
