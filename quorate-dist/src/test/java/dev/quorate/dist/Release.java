package dev.quorate.dist;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A release made from this checkout, once for all tests, and unpacked far from it. */
final class Release implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("quorate.root"));
  static final String VERSION = System.getProperty("quorate.version");

  private static final List<String> BASIC_TOOLS =
      List.of(
          "cat",
          "cksum",
          "dirname",
          "env",
          "find",
          "grep",
          "id",
          "ls",
          "mkdir",
          "mv",
          "readlink",
          "rm",
          "sed");

  private final Path folder;
  private Shell.Result built;

  /** Gives each test the same release. */
  static final class Resolver implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Release.class;
    }

    @Override
    public Release resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(Release.class, type -> new Release(), Release.class);
    }
  }

  private Release() {
    try {
      folder = Files.createTempDirectory("quorate release");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void needTools() {
    List.of("git", "mvn", "node", "npm", "jlink").forEach(Shell::need);
    assumeTrue(Files.exists(ROOT.resolve(".git")), "a release is made from a Git checkout");
  }

  /** What {@code ./release} wrote. */
  Path files() {
    return ready().resolve("files");
  }

  Path installation() {
    return ready().resolve("quorate-" + VERSION);
  }

  /** A machine with a link to the launcher, a JRE, basic tools, and nothing to build with. */
  Shell bareMachine(Path home) {
    return new Shell(home, Map.of())
        .with("HOME", home)
        .with("PATH", ready().resolve("tools") + ":" + folder.resolve("jre/bin"));
  }

  private synchronized Path ready() {
    if (built == null) {
      needTools();
      built = buildAndInstall();
    }
    built.ok();
    return folder;
  }

  private Shell.Result buildAndInstall() {
    return Shell.in(folder)
        .with("ROOT", ROOT)
        .with("VERSION", VERSION)
        .with("TOOLS", String.join(" ", BASIC_TOOLS))
        .run(
            """
            "$ROOT/release" files
            tar -xzf "files/quorate-$VERSION.tar.gz"
            jlink -J-XX:TieredStopAtLevel=1 --add-modules java.se,jdk.crypto.ec,jdk.unsupported --output jre
            mkdir tools links
            for tool in $TOOLS; do ln -s "$(command -v $tool)" tools; done
            ln -s "../quorate-$VERSION/bin/quorate" links/relative
            ln -s "$PWD/links/relative" tools/quorate
            """);
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
