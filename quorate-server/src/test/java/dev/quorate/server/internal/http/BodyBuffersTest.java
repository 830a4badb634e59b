package dev.quorate.server.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class BodyBuffersTest {
  private static final int ROOM = 100_000;

  private long now;
  private final BodyBuffers buffers = new BodyBuffers(ROOM, () -> now);

  @Test
  void aDeclaredLengthTakesNoRoom() {
    begun(ROOM, 1);

    assertThat(begun(ROOM, ROOM).finish()).hasSize(ROOM);
  }

  @Test
  void aSmallBodyIsTakenWhenThereIsNoRoom() {
    begun(ROOM, ROOM);

    assertThat(begun(8192, 8192).finish()).hasSize(8192);
    assertThat(begun(8193, 8193).finish()).isNull();
  }

  @Test
  void aSlowUploadGivesWayAndIsNeverPassedOnInPart() {
    BodyBuffers.Buffer slow = begun(ROOM, ROOM - 1);
    assertThat(begun(ROOM, ROOM).finish()).isNull();

    now += Duration.ofSeconds(2).toNanos();
    BodyBuffers.Buffer quick = begun(ROOM, ROOM);
    assertThat(quick.finish()).hasSize(ROOM);
    quick.release();

    slow.append(ByteBuffer.allocate(1));
    assertThat(slow.finish()).isNull();
  }

  @Test
  void aWholeBodyKeepsItsRoomUntilItIsReleased() {
    BodyBuffers.Buffer whole = begun(ROOM, ROOM);
    assertThat(whole.finish()).hasSize(ROOM);
    now += Duration.ofMinutes(1).toNanos();
    assertThat(begun(ROOM, ROOM).finish()).isNull();

    whole.release();
    whole.release();

    assertThat(begun(ROOM, ROOM).finish()).hasSize(ROOM);
    assertThat(begun(ROOM, ROOM).finish()).isNull();
  }

  private BodyBuffers.Buffer begun(int declared, int sent) {
    BodyBuffers.Buffer buffer = buffers.new Buffer(declared);
    buffer.append(ByteBuffer.allocate(sent));
    return buffer;
  }
}
