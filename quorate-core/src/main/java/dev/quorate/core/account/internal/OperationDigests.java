package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;

/**
 * Each operation's prefix and fields. No chain vouches for what a key points to, so each key is a
 * hash of what it stands for.
 */
public final class OperationDigests {
  private OperationDigests() {}

  /** The salt keeps old proofs from counting for a later account of the same name. */
  public static Bytes32 settingsKey(String deploymentId, String name, Bytes32 salt) {
    return new ByteWriter()
        .fields("QUORATE_ACCOUNT_SETTINGS_V1", deploymentId, name)
        .bytes(salt)
        .sha256();
  }

  public static Bytes32 policyKey(Bytes32 settingsKey, long id) {
    return new ByteWriter().fields("QUORATE_ACCOUNT_POLICY_V1").bytes(settingsKey).u32(id).sha256();
  }

  /** All that precedes the nonce. */
  public static ByteWriter of(Operation operation, Bytes32 consensus) {
    if (operation instanceof Operation.Sync sync) {
      return start("squads-sync", consensus).u64(sync.index()).bytes(sync.payload().hash());
    } else if (operation instanceof Operation.CreateTransaction create) {
      return start(kindOf(create.payload()) + "_create_v2", consensus)
          .u64(create.index())
          .bytes(create.payload().hash());
    } else if (operation instanceof Operation.CreateProposal propose) {
      return start("proposal_create_v2", consensus)
          .u64(propose.index())
          .u8(propose.draft() ? 1 : 0);
    } else if (operation instanceof Operation.Activate activate) {
      return start(
              "proposal_activate_v2",
              key("PROPOSAL", consensus, activate.index(), activate.payload()))
          .u64(activate.index());
    } else if (operation instanceof Operation.Vote vote) {
      return start("proposal_vote_v2", key("PROPOSAL", consensus, vote.index(), vote.payload()))
          .u8(numberOf(vote.choice()))
          .u64(vote.index());
    } else if (operation instanceof Operation.Execute execute) {
      return start(
              kindOf(execute.payload()) + "_execute_v2",
              key("TRANSACTION", consensus, execute.index(), execute.payload()))
          .u64(execute.index());
    } else if (operation instanceof Operation.Propose propose) {
      return start("quorate_propose_v1", consensus)
          .u64(propose.index())
          .bytes(propose.payload().hash())
          .u8(propose.approve() ? 1 : 0);
    } else if (operation instanceof Operation.ApproveAndExecute last) {
      return start(
              "quorate_approve_execute_v1",
              key("TRANSACTION", consensus, last.index(), last.payload()))
          .u64(last.index());
    } else if (operation instanceof Operation.CreateSessionKey create) {
      return start("create_session_key_v2", consensus)
          .bytes(create.signer())
          .bytes(create.session().key())
          .u64(U64.of(create.session().expiresAt()));
    } else if (operation instanceof Operation.RevokeSessionKey revoke) {
      return start("revoke_session_key_v2", consensus).bytes(revoke.signer());
    }
    return ofBuffer(operation, consensus);
  }

  private static ByteWriter ofBuffer(Operation operation, Bytes32 consensus) {
    if (operation instanceof Operation.CreateBuffer create) {
      Operation.Buffer buffer = create.buffer();
      // The account index is always 0, since an account has one vault.
      return start("tx_buffer_create_v2", consensus)
          .bytes(buffer.creator())
          .u8(buffer.index())
          .u8(0)
          .bytes(buffer.finalHash())
          .u16(create.finalSize());
    } else if (operation instanceof Operation.ExtendBuffer extend) {
      return start("tx_buffer_extend_v2", key(consensus, extend.buffer()))
          .bytes(Bytes32.sha256(extend.chunk().toBytes()));
    } else if (operation instanceof Operation.CreateFromBuffer create) {
      return start("tx_from_buffer_v2", key(consensus, create.buffer())).u64(create.index());
    }
    return start("tx_buffer_close_v2", key(consensus, ((Operation.CloseBuffer) operation).buffer()))
        .bytes(consensus);
  }

  private static ByteWriter start(String prefix, Bytes32 key) {
    return new ByteWriter().text(prefix).bytes(key);
  }

  private static String kindOf(Payload payload) {
    return payload instanceof Payload.Settings ? "settings_tx" : "transaction";
  }

  private static int numberOf(Operation.Choice choice) {
    return switch (choice) {
      case APPROVE -> 0;
      case REJECT -> 1;
      case CANCEL -> 2;
    };
  }

  private static Bytes32 key(String kind, Bytes32 consensus, U64 index, Payload payload) {
    return new ByteWriter()
        .fields("QUORATE_ACCOUNT_" + kind + "_V1")
        .bytes(consensus)
        .u64(index)
        .bytes(payload.hash())
        .sha256();
  }

  private static Bytes32 key(Bytes32 consensus, Operation.Buffer buffer) {
    return new ByteWriter()
        .fields("QUORATE_ACCOUNT_BUFFER_V1")
        .bytes(consensus)
        .bytes(buffer.creator())
        .u8(buffer.index())
        .bytes(buffer.finalHash())
        .sha256();
  }
}
