package dev.quorate.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.SecretBytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The one place where users' files are read, however their editor saved them. */
public final class InputFiles {
  public static final int MAX_BYTES = 16 << 20;

  private static final int CHECKED_AT_ONCE = 4096;

  /** What another alphabet's code page, or damaged UTF-8, looks like when read as Windows-1252. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[^\\p{ASCII}\\h]{4}|[\u00c2\u00c3][\u00a1-\u00bf]|\ufffd");

  private InputFiles() {}

  /** Reads and parses a file, naming it in any refusal. */
  public static <T> T parse(Path file, Function<byte[], T> parser) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new Refusal(ErrorCode.TOO_LARGE, "an input file is limited to 16 MiB");
      }
      return parser.apply(bytes);
    } catch (IOException e) {
      throw new Refusal(ErrorCode.INVALID_INPUT, describe(e), e).in(file);
    } catch (Refusal refusal) {
      throw refusal.in(file);
    }
  }

  /** A token, PIN or passphrase that is alone in its file. */
  public static SecretBytes readSecret(Path file) {
    return parse(
        file,
        bytes -> {
          String secret = decode(bytes).strip();
          if (secret.isEmpty()) {
            throw Refusal.invalid("the file is empty");
          }
          return SecretBytes.consume(secret.getBytes(UTF_8));
        });
  }

  /** UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with line ends made LF. */
  public static String decode(byte[] bytes) {
    return text(bytes, checkedCharsetOf(bytes));
  }

  /** As {@link #decode}, but unmarked text that is not UTF-8 is Windows-1252, as Excel saves it. */
  public static String decodeSpreadsheet(byte[] bytes) {
    try {
      return decode(bytes);
    } catch (Refusal notUnicode) {
      String western = text(bytes, Charset.forName("windows-1252"));
      if (!charsetOf(bytes).equals(UTF_8)
          || afterMarks(bytes, UTF_8) > 0
          || NOT_WESTERN.matcher(western).find()) {
        throw notUnicode;
      }
      return western;
    }
  }

  static String decodeKeepingLineEnds(byte[] bytes) {
    Charset charset = checkedCharsetOf(bytes);
    int start = afterMarks(bytes, charset);
    return new String(bytes, start, bytes.length - start, charset);
  }

  /** The same without a copy of the whole text. */
  static Reader reader(byte[] bytes) {
    Charset charset = checkedCharsetOf(bytes);
    int start = afterMarks(bytes, charset);
    return new InputStreamReader(
        new ByteArrayInputStream(bytes, start, bytes.length - start), charset);
  }

  /** For formats whose payload is ASCII, where the text around it may be in any code page. */
  public static String decodeLeniently(byte[] bytes) {
    return text(bytes, charsetOf(bytes));
  }

  public static String describe(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "it already exists";
    }
    return Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
  }

  private static Charset checkedCharsetOf(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer input = ByteBuffer.wrap(bytes);
    CharBuffer discarded = CharBuffer.allocate(Math.min(bytes.length, CHECKED_AT_ONCE));
    CoderResult result;
    do {
      result = decoder.decode(input, discarded.clear(), true);
    } while (result.isOverflow());
    if (result.isError()) {
      throw Refusal.invalid(
          "byte %d is not %s text; save the file as UTF-8"
              .formatted(input.position() + 1, charset));
    }
    return charset;
  }

  private static int afterMarks(byte[] bytes, Charset charset) {
    byte[] mark = "\uFEFF".getBytes(charset);
    int start = 0;
    while (start + mark.length <= bytes.length
        && Arrays.equals(bytes, start, start + mark.length, mark, 0, mark.length)) {
      start += mark.length;
    }
    return start;
  }

  // Line ends are changed in place: String.replace would need several copies of a large file.
  private static String text(byte[] bytes, Charset charset) {
    int start = afterMarks(bytes, charset);
    CharBuffer decoded = charset.decode(ByteBuffer.wrap(bytes, start, bytes.length - start));
    char[] characters = decoded.array();
    int length = 0;
    char previous = 0;
    for (int i = 0; i < decoded.limit(); i++) {
      char each = characters[i];
      if (each != '\n' || previous != '\r') {
        characters[length++] = each == '\r' ? '\n' : each;
      }
      previous = each;
    }
    return new String(characters, 0, length);
  }

  // Each format here starts with a mark or an ASCII character, so zero bytes show the encoding.
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 4) {
      return UTF_8;
    }
    int first = ByteBuffer.wrap(bytes).getShort(0) & 0xFFFF;
    int second = ByteBuffer.wrap(bytes).getShort(2) & 0xFFFF;
    if (first == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (first == 0xFFFE || bytes[1] == 0) {
      return second == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    return first == 0xFEFF || bytes[0] == 0 ? StandardCharsets.UTF_16BE : UTF_8;
  }
}
