package dev.quorate.server.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.account.AccountFloors;
import dev.quorate.server.internal.account.ProofAudit;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.auth.RevokedCallers;
import dev.quorate.server.internal.console.Invitations;
import dev.quorate.server.internal.keystore.KeyService;
import dev.quorate.server.internal.keystore.KeyStore;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.keystore.Resealing;
import dev.quorate.server.internal.keystore.RevokedKeys;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.mint.MintFloors;
import dev.quorate.server.internal.notice.Outbox;
import dev.quorate.server.internal.oracle.RegistryService;
import dev.quorate.server.internal.oracle.SequenceFloors;
import dev.quorate.server.internal.store.Progress;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.Watermarks;
import dev.quorate.server.internal.threshold.KeyBindings;
import dev.quorate.server.internal.threshold.fleet.Coordinator;
import dev.quorate.server.internal.threshold.fleet.Fleet;
import dev.quorate.server.internal.threshold.fleet.FleetKeyStore;
import dev.quorate.server.internal.webhook.WebhookOutbox;
import dev.quorate.server.internal.witness.Attestor;
import dev.quorate.server.internal.witness.AuditProof;
import dev.quorate.server.internal.witness.CheckpointKey;
import dev.quorate.server.internal.witness.LocalNotary;
import dev.quorate.server.internal.witness.Recovery;
import dev.quorate.server.internal.witness.Witness;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open store with everything built on it. The server and the local commands share it. */
public final class Installation implements AutoCloseable {
  private static final List<Watermarks> WATERMARKS =
      List.of(
          new SequenceFloors(),
          new MintFloors(),
          new AccountFloors(),
          new RevokedKeys(),
          new RevokedCallers());

  private final Config config;
  private final Clock clock;
  private final Store store;
  private final Keyring keyring;
  private final Attestor attestor;
  private final Recorder recorder;
  private @Nullable Fleet fleet;

  private Installation(Config config, Clock clock, Witness witness, Store store, boolean isNew) {
    this.config = config;
    this.clock = clock;
    this.store = store;
    List<KeyStore> keyStores =
        new ArrayList<>(config.keyStores().stream().map(KeyStore.Settings::open).toList());
    if (config.fleet() != null && config.fleet().coordinates()) {
      keyStores.add(new FleetKeyStore(this::coordinator));
    }
    this.keyring = new Keyring(keyStores);
    try {
      if (isNew) {
        StoredKey key = keyring.generateForCheckpoints();
        store.write(sql -> CheckpointKey.enrol(sql, key));
      }
      requireSameMode();
      this.attestor = Attestor.open(store, witness, keyring, WATERMARKS, clock);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    this.recorder = new Recorder(store, clock, new LocalNotary(store, attestor), outbox());
  }

  /** Never creates a store: an empty one would sign every sequence a second time. */
  public static Installation open(Config config, Clock clock) {
    return new Installation(
        config, clock, config.witness().open(), Store.open(config.database()), false);
  }

  public static Installation create(Config config, Clock clock) {
    Witness witness = config.witness().open();
    if (witness.latest().isPresent()) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS, "the witness " + witness + " already belongs to a store");
    }
    Installation installation =
        new Installation(
            config, clock, witness, Store.create(config.database(), config.development()), true);
    return installation.closingOnFailure(installation::begin);
  }

  public Config config() {
    return config;
  }

  public Clock clock() {
    return clock;
  }

  public Store store() {
    return store;
  }

  public Keyring keyring() {
    return keyring;
  }

  public Attestor attestor() {
    return attestor;
  }

  public KeyService keys() {
    return new KeyService(keyring, recorder);
  }

  public CallerService callers() {
    return new CallerService(store, recorder, clock);
  }

  public Invitations invitations() {
    return new Invitations(recorder);
  }

  public Resealing resealing() {
    return new Resealing(store, recorder);
  }

  public KeyBindings keyBindings() {
    return new KeyBindings(store, recorder);
  }

  public RegistryService registry() {
    return new RegistryService(recorder, config.oracle());
  }

  /** Connects on first use. Refuses on a server that coordinates no fleet. */
  public synchronized Fleet fleet() {
    if (config.fleet() == null || !config.fleet().coordinates()) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "this is not a fleet's coordinator; see [fleet] in docs/reference/fleet.md");
    }
    if (fleet == null) {
      fleet = new Fleet(config.fleet(), clock);
    }
    return fleet;
  }

  public Coordinator coordinator() {
    return new Coordinator(fleet(), store, recorder);
  }

  public Recovery recovery() {
    return new Recovery(store, attestor, outbox());
  }

  public AuditProof proveAudit() {
    return proveAudit(Progress.UNWATCHED);
  }

  public AuditProof proveAudit(Progress progress) {
    return AuditProof.of(store, attestor, attestor.fetch(), new ProofAudit(), progress);
  }

  @Override
  public synchronized void close() {
    if (fleet != null) {
      fleet.close();
    }
    store.close();
    keyring.close();
  }

  Outbox outbox() {
    return new WebhookOutbox(config.webhooks());
  }

  private void begin() {
    new LocalNotary(store, attestor).begin();
    String id = store.identity().id();
    recorder.run(
        Attempt.local("store.create")
            .with(
                AuditField.DETAIL,
                "store " + id + ", checkpoint key " + attestor.key().publicKey()),
        transaction -> id);
  }

  private void requireSameMode() {
    if (store.identity().development() != config.development()) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          config.development()
              ? "this is a production store; serve it with --config"
              : "this store was made by --dev and its rules are too weak for production; run"
                  + " quorate init");
    }
  }

  private Installation closingOnFailure(Runnable step) {
    try {
      step.run();
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }
}
