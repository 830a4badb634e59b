package dev.quorate.acceptance.stored;

import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.PublicKeys;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.keystore.RootSecret;
import dev.quorate.server.internal.mint.MintSettings;
import dev.quorate.server.internal.setup.ProductionSetup;
import dev.quorate.server.internal.setup.Services;
import dev.quorate.server.internal.testing.EnrolledUser;
import dev.quorate.server.internal.testing.Fixtures;
import dev.quorate.server.internal.testing.Guest;
import dev.quorate.server.internal.threshold.fleet.CosignerRoutes;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Makes a deployment's empty installations as {@code init} and the fleet's guide do. */
record Installer(Deployment site) {
  void install() {
    Path root = site.file("trust-root.pem");
    DurableFiles.create(root, PublicKeys.toPem(PublicSecrets.key("trust root").publicKey()));
    Services relayer = Services.NONE.withRelayer(EnrolledUser.RP_ID, List.of(EnrolledUser.ORIGIN));
    Services all =
        new Services(
            true,
            true,
            Fixtures.TIMELOCK.toMillis(),
            new MintSettings(MintData.CHAIN, root, 3),
            relayer.relayer(),
            true);
    init(Deployment.MAIN, all, Guest.SECTION + WebhookData.SECTION);
    init(Deployment.RELAYER, relayer, "");
    DurableFiles.delete(root);
    for (String name : Deployment.COSIGNERS) {
      init(name, Services.NONE, "");
      add(name, new Caller(Deployment.COORDINATOR, Set.of(Role.COORDINATOR), Set.of()), null);
      DurableFiles.create(
          site.file(Deployment.MAIN, name + ".toml"),
          """
          url = "https://127.0.0.1:8740"
          ca_file = "tls/ca.crt"
          certificate_file = "tls/coordinator.crt"
          key_file = "tls/coordinator.key"
          """);
    }
    for (String name : List.of(Deployment.MAIN, Deployment.RELAYER)) {
      add(
          name,
          new Caller(Deployment.OPERATOR, Set.of(Role.values()), Set.of(Caller.ALL_SCOPES)),
          PublicSecrets.token(Deployment.OPERATOR));
      DurableFiles.create(
          site.file(name, "operator.toml"),
          "url = \"http://127.0.0.1:8740\"\ntoken_file = \"operator.token\"\n");
    }
    joinFleet(Deployment.MAIN, "role = \"coordinator\"\ntimeout_ms = 60000");
    for (int id = 1; id <= Deployment.COSIGNERS.size(); id++) {
      joinFleet("cosigner-" + id, "role = \"cosigner\"\ncosigner_id = " + id);
    }
  }

  private void init(String name, Services services, String more) {
    List<String> tlsNames =
        Deployment.COSIGNERS.contains(name) ? List.of(Deployment.LOOPBACK) : List.of();
    new ProductionSetup(
            site.file(name),
            Deployment.LOOPBACK,
            Config.DEFAULT_PORT,
            tlsNames,
            services,
            ProductionSetup.Storage.IN_FOLDER)
        .run(
            site.clock,
            text -> {
              // By now init has written random secrets, and has not yet used them.
              site.writeSecrets(name);
              // The clock stands still, so no rate limit would ever recover.
              return Fixtures.withQuickUnlock(text)
                      .replace("per_second = 200", "per_second = 0")
                      .replace(
                          "\nshare_mode", "\nroute_per_second = 0\nkey_per_second = 0\nshare_mode")
                  + more;
            });
  }

  private void add(String name, Caller caller, String token) {
    try (Installation installation = Installation.open(site.config(name), site.clock)) {
      installation.callers().add(caller, token);
    }
  }

  private void joinFleet(String name, String role) {
    StringBuilder section =
        new StringBuilder(
            "\n[fleet]\n"
                + role
                + "\nthreshold = 2\nshared_secret_file = \"fleet-shared.secret\"\ncosigners = [\n");
    for (int id = 1; id <= Deployment.COSIGNERS.size(); id++) {
      section.append(
          "  {id = %d, public_key = \"%s\"%s},\n"
              .formatted(
                  id,
                  CosignerRoutes.publicKeyOf(
                      RootSecret.inFile(site.file("cosigner-" + id, "cosigner.secret"))),
                  name.equals(Deployment.MAIN) ? ", profile = \"cosigner-" + id + ".toml\"" : ""));
    }
    Path config = site.file(name, Config.FILE_NAME);
    DurableFiles.replace(config, Deployment.read(config) + section + "]\n");
  }
}
