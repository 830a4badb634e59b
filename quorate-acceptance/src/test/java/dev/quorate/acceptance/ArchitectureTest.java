package dev.quorate.acceptance;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> USES = List.of("oracle", "mint", "threshold", "account");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("dev.quorate");

  @Test
  void theCoreDoesNoInputOrOutputExceptToLoadLibsodium() {
    noClasses()
        .that()
        .resideInAPackage("dev.quorate.core..")
        .and()
        .doNotHaveSimpleName("Sodium")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(io\\.(?!ByteArray|IOException).*|net\\..*|sql\\..*|nio\\.(file|channels)\\..*|lang\\.(Process.*|Runtime|Thread))|org\\.slf4j\\..*|com\\.sun\\.jna\\..*")
        .check(PRODUCT);
  }

  @Test
  void theCoreIsGivenItsTimeAndRandomness() {
    noClasses()
        .that()
        .resideInAPackage("dev.quorate.core..")
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(Clock.class, "systemUTC")
        .orShould()
        .callConstructor(SecureRandom.class)
        .orShould()
        .callConstructor(Random.class)
        .check(PRODUCT);
  }

  @Test
  void aUseIsKnownOnlyToItselfAndToTheAssembly() {
    for (String use : USES) {
      noClasses()
          .that()
          .resideOutsideOfPackages(
              ".." + use + "..",
              "dev.quorate.server.internal",
              "..setup",
              "dev.quorate.cli.internal",
              "..demo")
          .should()
          .dependOnClassesThat()
          .resideInAPackage("dev.quorate.." + use + "..")
          .check(PRODUCT);
    }
  }

  @Test
  void theServersPackagesFormNoCycle() {
    slices().matching("dev.quorate.server.internal.(*)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTheStoreTouchesJdbc() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..store")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.sql")
        .check(PRODUCT);
  }

  @Test
  void theServerAndTheCommandLineHaveNoJavaApi() {
    classes()
        .that()
        .resideInAnyPackage("dev.quorate.server..", "dev.quorate.cli..")
        .and()
        .arePublic()
        .and()
        .doNotHaveSimpleName("Main")
        .should()
        .resideInAPackage("..internal..")
        .check(PRODUCT);
  }
}
