package dev.quorate.server.internal.keystore.kms;

import dev.quorate.core.Refusal;
import dev.quorate.server.internal.keystore.Faults;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkException;

/** Sorts what is left after the SDK's retries, by the errors in the KMS API reference. */
final class KmsFaults {
  private KmsFaults() {}

  static <T> T translating(Supplier<T> call) {
    try {
      return call.get();
    } catch (AwsServiceException answer) {
      throw of(answer);
    } catch (SdkException | UncheckedIOException noAnswer) {
      throw Faults.outage("AWS KMS cannot be reached, or did not answer in time", noAnswer);
    }
  }

  private static Refusal of(AwsServiceException answer) {
    String code = String.valueOf(answer.awsErrorDetails().errorCode());
    // After its first line, a complaint about a request's signature may repeat the headers.
    String said =
        String.valueOf(answer.awsErrorDetails().errorMessage()).lines().findFirst().orElse("");
    Refusal detail =
        Refusal.invalid("%s: %s (AWS request %s)".formatted(code, said, answer.requestId()));
    // The SDK counts this one as throttling, but in KMS it is a quota of resources.
    if (code.equals("LimitExceededException")) {
      return Faults.defect("a quota of the AWS account is used up", detail);
    }
    if (answer.isThrottlingException()) {
      return Faults.outage("AWS KMS is throttling requests", detail);
    }
    // KMSInternalException, DependencyTimeoutException and KeyUnavailableException.
    if (answer.statusCode() >= 500) {
      return Faults.outage("AWS KMS has a passing fault", detail);
    }
    return Faults.defect(
        switch (code) {
          case "DisabledException" -> "the KMS key is disabled";
          case "KMSInvalidStateException" ->
              "the KMS key is pending deletion or otherwise not enabled";
          case "NotFoundException" -> "AWS KMS has no such key";
          case "AccessDeniedException" -> "the AWS credentials lack a permission for KMS";
          default -> "AWS KMS refused the request";
        },
        detail);
  }
}
