package dev.quorate.server.internal.http;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Tls;
import dev.quorate.server.internal.store.Threads;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The listener's TLS, which follows its files. Files that do not load leave the old ones in use.
 */
final class ReloadingTls implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReloadingTls.class);
  private static final long POLL_MS = 1000;

  private final ListenSettings.TlsFiles files;
  private final SslContextFactory.Server factory = new SslContextFactory.Server();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.daemon("quorate-tls"));
  private List<Bytes32> loaded;
  private volatile Instant expiry;
  private volatile boolean stale;

  ReloadingTls(ListenSettings.TlsFiles files, Metrics metrics) {
    this.files = files;
    this.loaded = fingerprints(files);
    this.expiry = expiryOf(files);
    factory.setSslContext(Tls.context(files.identity(), files.clientCaFile()));
    factory.setIncludeProtocols("TLSv1.3", "TLSv1.2");
    factory.setRenegotiationAllowed(false);
    // Wanted, not needed: health checks and bearer tokens come without a certificate.
    factory.setWantClientAuth(files.clientCaFile() != null);
    metrics.gauge("tls.certificate.expiry.seconds", () -> expiry.getEpochSecond());
    metrics.gauge("tls.reload.failing", () -> stale ? 1 : 0);
  }

  SslContextFactory.Server factory() {
    return factory;
  }

  void watch() {
    var unused =
        timer.scheduleWithFixedDelay(
            this::reloadIfChanged, POLL_MS, POLL_MS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void reloadIfChanged() {
    try {
      List<Bytes32> present = fingerprints(files);
      if (!present.equals(loaded)) {
        SSLContext context = Tls.context(files.identity(), files.clientCaFile());
        Instant until = expiryOf(files);
        factory.reload(same -> same.setSslContext(context));
        loaded = present;
        expiry = until;
        LOG.info("loaded new TLS files; the certificate lasts until {}", until);
      }
      stale = false;
    } catch (Exception e) {
      if (!stale) {
        LOG.error("the TLS files do not load, so the earlier ones stay in use: {}", e.getMessage());
      }
      stale = true;
    }
  }

  private static Instant expiryOf(ListenSettings.TlsFiles files) {
    return Tls.certificateOf(files.identity()).getNotAfter().toInstant();
  }

  // By content, since tools that swap links or keep times leave no other trace.
  private static List<Bytes32> fingerprints(ListenSettings.TlsFiles files) {
    return Stream.of(
            files.identity().certificateFile(), files.identity().keyFile(), files.clientCaFile())
        .filter(Objects::nonNull)
        .map(file -> InputFiles.parse(file, Bytes32::sha256))
        .toList();
  }
}
