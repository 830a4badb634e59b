package dev.quorate.client;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** The ways in which editors and shells save the same text. */
public enum SavedAs {
  PLAIN("UTF-8", text -> text),
  CRLF("UTF-8", text -> text.replace("\n", "\r\n") + "\r\n"),
  BLANK_LINES("UTF-8", text -> "\n \n" + text.replace("\n", "\n\n") + "\n\t\n"),
  UTF_8_WITH_MARK("UTF-8", text -> "\uFEFF" + text),
  UTF_16LE_WITH_MARK("UTF-16LE", text -> "\uFEFF" + text.replace("\n", "\r\n")),
  UTF_16BE_WITH_MARK("UTF-16BE", text -> "\uFEFF" + text),
  UTF_16LE("UTF-16LE", text -> text),
  UTF_16BE("UTF-16BE", text -> text),
  UTF_32LE_WITH_MARK("UTF-32LE", text -> "\uFEFF" + text);

  private final Charset charset;

  @SuppressWarnings("ImmutableEnumChecker") // The edits hold no state.
  private final UnaryOperator<String> edit;

  SavedAs(String charset, UnaryOperator<String> edit) {
    this.charset = Charset.forName(charset);
    this.edit = edit;
  }

  public Path write(Path file, String text) throws IOException {
    return Files.write(file, edit.apply(text).getBytes(charset));
  }
}
