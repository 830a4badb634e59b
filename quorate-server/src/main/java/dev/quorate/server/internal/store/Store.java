package dev.quorate.server.internal.store;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;

/**
 * Transactions. Writes run one after another across all processes, so a check and the record that
 * follows from it are one atomic step.
 */
public final class Store implements AutoCloseable {
  private static final int READERS = 7;

  private final Database database;
  private final Pool readers;
  // Its own, so that readers can neither starve the writer nor empty its cache.
  private final Pool writing;
  private final GroupCommit writer;
  private volatile WriteGuard guard = WriteGuard.NONE;

  /** What never changes about a store. */
  public record Identity(String id, boolean development) {}

  private Store(Database database) {
    this.database = database;
    this.readers = new Pool(database, READERS);
    this.writing = new Pool(database, 1);
    this.writer = new GroupCommit(batch -> writing.transact(Sql::beginWrite, batch), () -> guard);
  }

  /** Opens an existing store, bringing its schema up to date. */
  public static Store open(Database database) {
    requireStore(database);
    Schema.upgrade(database);
    return new Store(database);
  }

  public static Store create(Database database, boolean development) {
    prepareEmpty(database);
    Store store = new Store(database);
    store.write(
        sql ->
            sql.update(
                "INSERT INTO store_identity (id, mode) VALUES (?, ?)",
                UUID.randomUUID().toString(),
                development ? "development" : "production"));
    return store;
  }

  public Identity identity() {
    return read(
        sql ->
            sql.first(
                    "SELECT id, mode FROM store_identity",
                    row -> new Identity(row.text("id"), row.text("mode").equals("development")))
                .orElseThrow(() -> missing(database)));
  }

  public <T> T read(Function<Sql, T> work) {
    return readers.transact(database::beginRead, work);
  }

  /** One statement sees one snapshot unaided, which spares two round trips. */
  public <T> Optional<T> readFirst(String query, Function<Row, T> reader, Object... values) {
    return readers.use(sql -> sql.first(query, reader, values));
  }

  /**
   * Returns once the work is durable. The work may be run again after a rollback, so it must have
   * no effect outside the database.
   */
  public <T> T write(Function<Sql, T> work) {
    return writer.submit(work, false);
  }

  /** A write that shares its transaction with no other and passes no guard. It runs just once. */
  public <T> T writeAlone(Function<Sql, T> work) {
    return writer.submit(work, true);
  }

  /** See {@link Database#scrubDeleted}. */
  public void scrubDeleted() {
    readers.use(
        sql -> {
          database.scrubDeleted(sql);
          return true;
        });
  }

  public void guardWith(WriteGuard next) {
    guard = next;
  }

  /** For readiness. After a failed write, only a real write proves that the cause is gone. */
  public void requireWritable() {
    if (writer.isFailing()) {
      probeWrite();
    } else {
      identity();
    }
  }

  public void probeWrite() {
    write(sql -> sql.update("UPDATE store_identity SET write_probes = write_probes + 1"));
  }

  public GroupCommit.Totals totals() {
    return writer.totals();
  }

  @Override
  public void close() {
    writer.close();
    writing.close();
    readers.close();
  }

  static void requireStore(Database database) {
    if (!database.holdsStore()) {
      throw missing(database);
    }
  }

  static void prepareEmpty(Database database) {
    if (database.holdsStore()) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "there is already a store at " + database + "; name an empty database");
    }
    database.prepareNewStore();
    Schema.migrate(database);
  }

  static Refusal unavailable(Exception cause) {
    return new Refusal(
        ErrorCode.STORE_UNAVAILABLE, "the store cannot be used just now; try again", cause);
  }

  private static Refusal missing(Database database) {
    return new Refusal(
        ErrorCode.NOT_FOUND,
        "there is no store at %s. For a new installation run quorate init. If it was lost, restore it: an empty store would sign used sequences again"
            .formatted(database));
  }
}
