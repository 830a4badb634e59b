package dev.quorate.server.internal.account;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ExplorerTest {
  @Test
  void aTrialsLinkNamesOnlyALocalNodeWhoseUrlCanHoldNoKey() {
    assertThat(Explorer.forTrialOn("http://127.0.0.1:8899").linkTo("ID"))
        .endsWith("/tx/ID?cluster=custom&customUrl=http%3A%2F%2F127.0.0.1%3A8899");
    assertThat(
            List.of(
                "http://127.0.0.1:8899/?api-key=K",
                "http://localhost:8899/K",
                "https://rpc.example.com"))
        .allSatisfy(url -> assertThat(Explorer.forTrialOn(url)).isEqualTo(Explorer.DEFAULT));
  }
}
