package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.internal.Precompile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes and reads proofs in a Solana transaction. Quorate verifies each signature itself. */
public record SolanaForm(Consensus consensus, Operation operation) {
  private static final SolanaAddress INSTRUCTIONS_SYSVAR =
      SolanaAddress.fromBase58("Sysvar1nstructions1111111111111111111111111");
  private static final int WEBAUTHN_PRECOMPILE = 0;
  private static final int ED25519_PRECOMPILE = 1;
  private static final int SECP256K1_PRECOMPILE = 2;
  private static final int P256_PRECOMPILE = 3;
  private static final int ED25519_INLINE = 4;
  private static final int SECP256K1_INLINE = 5;

  /** The transaction's own signatures have been verified. The proofs have not. */
  record Contents(List<Bytes32> natives, List<Proof> proofs) {}

  public List<Instruction> write(List<Bytes32> natives, List<Proof> checked, List<Proof> inline) {
    Checks.inRange("the number of signers", natives.size() + checked.size() + inline.size(), 1, 32);
    ByteWriter data = new ByteWriter().u8(natives.size()).u8(checked.size() + inline.size());
    natives.forEach(key -> data.bytes(digestOf(consensus.member(key))));
    List<Precompile.Entry> entries = checked.stream().map(this::entryOf).toList();
    for (Proof proof : checked) {
      Signer signer = external(proof.signer());
      data.u8(precompileTag(signer));
      if (proof.evidence() instanceof Proof.WebAuthn assertion) {
        data.bytes(
            ClientData.shorten(
                    assertion.clientData(),
                    signer.rpId(),
                    digestOf(consensus.member(proof.signer())))
                .orElseThrow(
                    () ->
                        Refusal.invalid(
                            "three bytes cannot rebuild this client data; send the proof as JSON,"
                                + " or ask the passkey again")));
      }
    }
    inline.forEach(
        proof ->
            data.u8(inlineTag(external(proof.signer()), proof)).bytes(entryOf(proof).signature()));
    List<Instruction.Account> accounts = new ArrayList<>();
    natives.forEach(
        key -> accounts.add(new Instruction.Account(new SolanaAddress(key), true, false)));
    Stream.concat(checked.stream(), inline.stream())
        .forEach(
            proof ->
                accounts.add(
                    new Instruction.Account(new SolanaAddress(proof.signer()), false, false)));
    accounts.add(new Instruction.Account(INSTRUCTIONS_SYSVAR, false, false));
    Instruction approval =
        new Instruction(
            new SolanaAddress(consensus.key()), accounts, Blob.fromBytes(data.toBytes()));
    List<Precompile> curves =
        checked.stream().map(proof -> precompileOf(external(proof.signer()))).distinct().toList();
    Checks.inRange("the number of curves in the precompile", curves.size(), 0, 1);
    return curves.isEmpty()
        ? List.of(approval)
        : List.of(curves.get(0).instruction(entries), approval);
  }

  Contents read(SolanaTransaction carrier) {
    List<Instruction> instructions = carrier.instructions();
    Optional<Precompile> precompile =
        instructions.stream().findFirst().flatMap(first -> Precompile.of(first.program()));
    if (instructions.size() != (precompile.isPresent() ? 2 : 1)
        || !instructions.get(instructions.size() - 1).program().bytes().equals(consensus.key())) {
      throw Refusal.invalid(
          "expected at most one precompile instruction, at index 0, and then one addressed to the"
              + " consensus key");
    }
    Instruction approval = instructions.get(instructions.size() - 1);
    ByteReader data = new ByteReader(approval.data().toBytes(), ErrorCode.INVALID_INPUT);
    int nativeCount = data.u8();
    int total = nativeCount + data.u8();
    List<Bytes32> keys =
        approval.accounts().stream().map(account -> account.address().bytes()).toList();
    if (total == 0
        || keys.size() != total + 1
        || !keys.get(total).equals(INSTRUCTIONS_SYSVAR.bytes())) {
      throw Refusal.invalid(
          "the accounts must be the native signers, the external ones, and then the instructions"
              + " sysvar");
    }
    keys.subList(0, nativeCount).forEach(key -> requireSigned(carrier, key, data.bytes32()));
    List<Precompile.Entry> entries =
        precompile.map(program -> program.read(instructions.get(0).data())).orElse(List.of());
    Checks.inRange(
        "the precompile's number of signatures",
        entries.size(),
        precompile.isPresent() ? 1 : 0,
        total - nativeCount);
    List<Proof> proofs = new ArrayList<>();
    for (Bytes32 key : keys.subList(nativeCount, total)) {
      int position = proofs.size();
      proofs.add(
          position < entries.size()
              ? readChecked(key, precompile.orElseThrow(), entries.get(position), data)
              : readInline(key, data));
    }
    data.requireEnd();
    carrier.verifySignatures();
    return new Contents(keys.subList(0, nativeCount), proofs);
  }

  /** A native signer signs the transaction, and so the digest that is in it. */
  private void requireSigned(SolanaTransaction carrier, Bytes32 key, Bytes32 statedDigest) {
    Member member = consensus.member(key);
    if (!carrier.signers().contains(new SolanaAddress(key))
        || (member.key().equals(key) && member.signer().type() != Signer.Type.NATIVE)) {
      throw Refusal.invalid(
          "the first accounts must be native signers or session keys that sign the transaction");
    }
    if (!statedDigest.equals(digestOf(member))) {
      throw new Refusal(
              ErrorCode.INVALID_SIGNATURE, "signer " + key + " signed another operation or nonce")
          .with(Refusal.CULPRIT, key);
    }
  }

  private Proof readChecked(
      Bytes32 key, Precompile precompile, Precompile.Entry entry, ByteReader data) {
    Signer signer = external(key);
    if (data.u8() != precompileTag(signer) || precompileOf(signer) != precompile) {
      throw data.malformed(
          "signature i of the precompile must belong to external signer i, and precompile entries"
              + " come first");
    }
    Proof.Evidence evidence = new Proof.Plain(entry.signature());
    if (signer.type() == Signer.Type.P256_WEBAUTHN) {
      byte[] authenticatorData =
          Arrays.copyOf(
              entry.message().toBytes(), Math.max(0, entry.message().length() - Bytes32.LENGTH));
      evidence =
          new Proof.WebAuthn(
              Blob.fromBytes(authenticatorData),
              Blob.fromBytes(data.bytes(ClientData.SHORT_LENGTH)),
              entry.signature());
    } else if (signer.type() == Signer.Type.SECP256K1
        && entry.message().length() != Bytes32.LENGTH) {
      evidence = new Proof.Eip191(entry.signature());
    } else if (signer.type() == Signer.Type.ED25519_EXTERNAL) {
      Bytes32 digest = digestOf(consensus.member(key));
      for (Proof.SolanaMessage.Form form : Proof.SolanaMessage.Form.values()) {
        if (Arrays.equals(
            Proof.SolanaMessage.messageFor(form, key, digest), entry.message().toBytes())) {
          evidence = new Proof.SolanaMessage(form, entry.signature());
        }
      }
    }
    Proof proof = new Proof(key, consensus.member(key).nextNonce(), evidence);
    Precompile.Entry expected = entryOf(proof);
    if (!expected.key().equals(entry.key()) || !expected.message().equals(entry.message())) {
      throw new Refusal(
              ErrorCode.INVALID_SIGNATURE,
              "the precompile checks another key or message than signer " + key + " must sign")
          .with(Refusal.CULPRIT, key);
    }
    return proof;
  }

  private Proof readInline(Bytes32 key, ByteReader data) {
    Signer signer = external(key);
    int tag = data.u8();
    if (tag != inlineTag(signer, null)) {
      throw data.malformed(
          "there are more precompile entries than signatures, or an entry is not of its signer's"
              + " type");
    }
    return new Proof(
        key,
        consensus.member(key).nextNonce(),
        new Proof.Plain(Blob.fromBytes(data.bytes(tag == ED25519_INLINE ? 64 : 65))));
  }

  /** The key, signature and message in the form that the precompile takes. */
  private Precompile.Entry entryOf(Proof proof) {
    Signer signer = external(proof.signer());
    Bytes32 digest = operation.digest(consensus.key(), proof.nonce());
    byte[] signature = proof.evidence().signature().toBytes();
    byte[] message =
        proof.evidence() instanceof Proof.Eip191
            ? Proof.Eip191.messageFor(digest)
            : digest.toBytes();
    if (proof.evidence() instanceof Proof.WebAuthn assertion) {
      message =
          new ByteWriter()
              .bytes(assertion.authenticatorData())
              .bytes(
                  Bytes32.sha256(ClientData.expand(assertion.clientData(), signer.rpId(), digest)))
              .toBytes();
    } else if (proof.evidence() instanceof Proof.SolanaMessage text) {
      message = Proof.SolanaMessage.messageFor(text.form(), proof.signer(), digest);
    }
    if (signer.type().isP256()) {
      signature = Ecdsa.P256.normalize(signature);
    } else if (signature.length == 65 && (signature[64] == 27 || signature[64] == 28)) {
      signature[64] = (byte) (signature[64] - 27);
    }
    return new Precompile.Entry(
        signer.type() == Signer.Type.SECP256K1 ? signer.ethereumAddress() : signer.publicKey(),
        Blob.fromBytes(signature),
        Blob.fromBytes(message));
  }

  private Signer external(Bytes32 key) {
    Signer signer = consensus.member(key).signer();
    if (signer.type() == Signer.Type.NATIVE || !signer.key().equals(key)) {
      throw Refusal.invalid(
          "native signers and session keys come first, and sign the transaction itself");
    }
    return signer;
  }

  private Bytes32 digestOf(Member member) {
    return operation.digest(consensus.key(), member.nextNonce());
  }

  private static Precompile precompileOf(Signer signer) {
    return signer.type().isP256()
        ? Precompile.SECP256R1
        : signer.type() == Signer.Type.SECP256K1 ? Precompile.SECP256K1 : Precompile.ED25519;
  }

  private static int precompileTag(Signer signer) {
    return switch (signer.type()) {
      case P256_WEBAUTHN -> WEBAUTHN_PRECOMPILE;
      case NATIVE, ED25519_EXTERNAL -> ED25519_PRECOMPILE;
      case SECP256K1 -> SECP256K1_PRECOMPILE;
      case P256_NATIVE -> P256_PRECOMPILE;
    };
  }

  private static int inlineTag(Signer signer, @Nullable Proof proof) {
    if (signer.type().isP256() || (proof != null && !(proof.evidence() instanceof Proof.Plain))) {
      throw new Refusal(
          ErrorCode.PRECOMPILE_REQUIRED,
          "a P-256 proof, or a wallet's, has no inline form; put it in the precompile instruction");
    }
    return signer.type() == Signer.Type.SECP256K1 ? SECP256K1_INLINE : ED25519_INLINE;
  }
}
