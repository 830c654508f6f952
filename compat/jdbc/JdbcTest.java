import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Neo4j's JDBC driver against the server at NEO4J_URI. The first failed check ends the program. */
public final class JdbcTest {
  public static void main(String[] args) throws SQLException {
    String url = "jdbc:" + System.getenv("NEO4J_URI") + "?timeout=60000"; // a busy machine can miss the usual second
    try (var db = DriverManager.getConnection(url, System.getenv("NEO4J_USERNAME"), System.getenv("NEO4J_PASSWORD"))) {
      statements(db);
      transactions(db);
      calls(db);
      metadata(db);
    }
  }

  private static void statements(Connection db) throws SQLException {
    db.createStatement().executeUpdate("CREATE CONSTRAINT film_title FOR (f:Film) REQUIRE f.title IS UNIQUE");
    db.createStatement().executeUpdate("CREATE INDEX film_shown FOR (f:Film) ON f.shown");
    try (var insert = db.prepareStatement("CREATE (:Film {title: ?, shown: ?})<-[:MADE {share: 0.5}]-(:Maker {id: ?})")) {
      for (int i = 1; i <= 3; i++) {
        insert.setString(1, "Part " + i);
        insert.setDate(2, java.sql.Date.valueOf(LocalDate.of(2000 + i, 1, 2)));
        insert.setInt(3, i);
        insert.addBatch();
      }
      insert.executeBatch();
    }
    var films = db.createStatement().executeQuery("MATCH (f:Film) RETURN f.title AS title, f.shown AS shown ORDER BY title LIMIT 2");
    same(rows(films, "title", "shown"), List.of("Part 1 2001-01-02", "Part 2 2002-01-02"));
  }

  private static void transactions(Connection db) throws SQLException {
    db.setAutoCommit(false);
    db.createStatement().executeUpdate("MATCH (f:Film) DETACH DELETE f");
    db.rollback();
    db.setAutoCommit(true);
    same(rows(db.createStatement().executeQuery("MATCH (f:Film) RETURN count(f) AS n"), "n"), List.of("3"));
  }

  private static void calls(Connection db) throws SQLException {
    same(rows(db.prepareCall("{call db.ping()}").executeQuery(), "success"), List.of("true"));
    try (var call = db.prepareCall("{? = call toUpper(?)}")) {
      call.setString(1, "quiet");
      var result = call.executeQuery();
      same(result.next() ? result.getString(1) : null, "QUIET");
    }
  }

  private static void metadata(Connection db) throws SQLException {
    var meta = db.getMetaData();
    same(meta.getDatabaseProductVersion().startsWith("5.26"), true);
    same(meta.getUserName(), "neo4j");
    same(meta.isReadOnly(), false);
    same(rows(meta.getCatalogs(), "TABLE_CAT"), List.of("neo4j", "system"));
    same(rows(meta.getProcedures(null, null, "db.ping"), "PROCEDURE_NAME"), List.of("db.ping"));
    same(rows(meta.getProcedureColumns(null, null, "db.awaitIndexes", null), "COLUMN_NAME"), List.of("timeOutSeconds"));
    same(rows(meta.getFunctions(null, null, "cos"), "FUNCTION_NAME"), List.of("cos"));
    same(rows(meta.getFunctionColumns(null, null, "cos", null), "COLUMN_NAME").contains("input"), true);
    same(sorted(meta.getTables(null, null, null, null), "TABLE_NAME"), List.of("Film", "Maker", "Maker_MADE_Film"));
    same(
        sorted(meta.getColumns(null, null, "Film", null), "COLUMN_NAME", "TYPE_NAME"),
        List.of("shown DATE", "title STRING", "v$id STRING"));
    same(rows(meta.getPrimaryKeys(null, null, "Film"), "COLUMN_NAME", "PK_NAME"), List.of("title film_title"));
    same(sorted(meta.getIndexInfo(null, null, "Film", false, false), "INDEX_NAME"), List.of("film_shown", "film_title"));
  }

  private static List<String> rows(ResultSet result, String... columns) throws SQLException {
    var rows = new ArrayList<String>();
    try (result) {
      while (result.next()) {
        var cells = new ArrayList<String>();
        for (String column : columns) {
          cells.add(String.valueOf(result.getObject(column)));
        }
        rows.add(String.join(" ", cells));
      }
    }
    return rows;
  }

  private static List<String> sorted(ResultSet result, String... columns) throws SQLException {
    return rows(result, columns).stream().sorted().toList();
  }

  private static void same(Object got, Object want) {
    if (!Objects.equals(got, want)) {
      throw new AssertionError("got " + got + ", want " + want);
    }
  }
}
