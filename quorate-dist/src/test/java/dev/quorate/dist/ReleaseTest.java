package dev.quorate.dist;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The base of tests that need a release. */
@ExtendWith(Release.Resolver.class)
abstract class ReleaseTest {
  @TempDir Path temp;
  Release release;

  @BeforeEach
  void findRelease(Release shared) {
    Release.needTools();
    release = shared;
  }
}
