import static java.util.Map.entry;
import static org.neo4j.driver.Values.parameters;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Session;
import org.neo4j.driver.Values;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.summary.Plan;
import org.neo4j.driver.summary.QueryType;

/** The official Java driver against the server at NEO4J_URI. The first failed check ends the program. */
public final class DriverTest {
  private static final LocalDateTime AT = LocalDateTime.parse("1969-07-20T20:17:40.123456789");
  private static final ZoneOffset OFFSET = ZoneOffset.of("-01:30");

  /** A Cypher expression, and the driver's value for it. */
  private static final Map<String, Object> STORABLE =
      Map.ofEntries(
          entry("true", true),
          entry("-9223372036854775808", Long.MIN_VALUE),
          entry("9007199254740993", (1L << 53) + 1),
          entry("-2.5e-300", -2.5e-300),
          entry("'å日本😀'", "å日本😀"),
          entry("[1, 2]", List.of(1, 2)),
          entry("['a', '']", List.of("a", "")),
          entry("date('1969-07-20')", AT.toLocalDate()),
          entry("[date('1969-07-20')]", List.of(AT.toLocalDate())),
          entry("localtime('20:17:40.123456789')", AT.toLocalTime()),
          entry("time('20:17:40.123456789-01:30')", AT.toLocalTime().atOffset(OFFSET)),
          entry("localdatetime('1969-07-20T20:17:40.123456789')", AT),
          entry("datetime('1969-07-20T20:17:40.123456789-01:30')", AT.atZone(OFFSET)),
          // The second time that Berlin's clocks showed 02:30 that night.
          entry(
              "datetime('2021-10-31T02:30+01:00[Europe/Berlin]')",
              ZonedDateTime.parse("2021-10-31T02:30+01:00[Europe/Berlin]")),
          entry("duration('P1Y2M-3DT4.5S')", Values.isoDuration(14, -3, 4, 500_000_000)),
          entry("point({x: 1, y: 2})", Values.point(7203, 1, 2)),
          entry("point({x: 1, y: 2, z: -3})", Values.point(9157, 1, 2, -3)),
          entry("point({longitude: 13, latitude: 52})", Values.point(4326, 13, 52)),
          entry("point({longitude: 13, latitude: 52, height: 34})", Values.point(4979, 13, 52, 34)));

  private DriverTest() {}

  public static void main(String[] args) {
    List<Consumer<Session>> checks =
        List.of(
            DriverTest::managedTransactions,
            DriverTest::rollback,
            DriverTest::streaming,
            DriverTest::graphValues,
            DriverTest::errorCode,
            DriverTest::types,
            DriverTest::vectorsAndUuids,
            DriverTest::storedTypes);
    try (Driver driver = connect(System.getenv("NEO4J_PASSWORD"))) {
      for (Consumer<Session> check : checks) {
        try (Session session = driver.session()) {
          session.run("MATCH (n) DETACH DELETE n").consume();
          check.accept(session);
        }
      }
    }
    try (Driver stranger = connect("wrong")) {
      assertCode("Neo.ClientError.Security.Unauthorized", stranger::verifyConnectivity);
    }
  }

  private static Driver connect(String password) {
    return GraphDatabase.driver(
        System.getenv("NEO4J_URI"), AuthTokens.basic(System.getenv("NEO4J_USERNAME"), password));
  }

  private static void assertSame(Object got, Object want) {
    if (!want.equals(got)) {
      throw new AssertionError("got " + got + ", want " + want);
    }
  }

  private static void assertCode(String code, Runnable work) {
    try {
      work.run();
    } catch (Neo4jException e) {
      assertSame(e.code(), code);
      return;
    }
    throw new AssertionError("no error, want " + code);
  }

  private static void managedTransactions(Session session) {
    var summary =
        session.executeWrite(tx -> tx.run("CREATE (:Person {name: $name})", parameters("name", "Ada")).consume());
    assertSame(summary.counters().nodesCreated(), 1);
    assertSame(summary.queryType(), QueryType.WRITE_ONLY);
    assertSame(session.lastBookmarks().size(), 1);
    assertSame(session.executeRead(tx -> tx.run("MATCH (p:Person) RETURN p.name").single().get(0).asString()), "Ada");
    assertCode("Neo.ClientError.Statement.AccessMode", () -> session.executeRead(tx -> tx.run("CREATE ()").consume()));
  }

  private static void rollback(Session session) {
    String count = "MATCH (d:Draft) RETURN count(d)";
    try (var tx = session.beginTransaction()) {
      tx.run("CREATE (:Draft)").consume();
      assertSame(tx.run(count).single().get(0).asInt(), 1);
      tx.rollback();
    }
    assertSame(session.run(count).single().get(0).asInt(), 0);
  }

  private static void streaming(Session session) {
    int rows = 0;
    for (var result = session.run("UNWIND range(1, 100000) AS i RETURN i"); result.hasNext(); ) {
      assertSame(result.next().get("i").asInt(), ++rows);
    }
    assertSame(rows, 100_000);
  }

  private static void graphValues(Session session) {
    session.run("CREATE (:A:B {n: 1})-[:T {w: 0.5}]->(:C)<-[:U]-()").consume();
    var row = session.run("MATCH p = (a:A)-[r]->(c)<--() RETURN a, r, c, p").single();
    var a = row.get("a").asNode();
    var r = row.get("r").asRelationship();
    var path = row.get("p").asPath();
    String c = row.get("c").asNode().elementId();
    Set<String> labels = new HashSet<>();
    a.labels().forEach(labels::add);
    assertSame(List.of(labels, a.asMap()), List.of(Set.of("A", "B"), Map.of("n", 1L)));
    assertSame(
        List.of(r.type(), r.asMap(), r.startNodeElementId(), r.endNodeElementId()),
        List.of("T", Map.of("w", 0.5), a.elementId(), c));
    assertSame(path.start().elementId(), a.elementId());
    List<String> steps = new ArrayList<>();
    path.relationships().forEach(step -> steps.add(step.type() + step.endNodeElementId()));
    assertSame(steps, List.of("T" + c, "U" + c));
  }

  private static void errorCode(Session session) {
    assertCode("Neo.ClientError.Statement.SyntaxError", () -> session.run("RETURN (").list());
    assertCode("Neo.ClientError.Statement.ArithmeticError", () -> session.run("UNWIND [1, 0] AS n RETURN 1/n").list());
    assertSame(session.run("RETURN 1").single().get(0).asInt(), 1);
  }

  private static void types(Session session) {
    STORABLE.forEach((expression, value) -> travelsBothWays(session, expression, value));
    travelsBothWays(session, "{a: [1, {b: 'c'}]}", Map.of("a", List.of(1, Map.of("b", "c"))));
    for (Object v : Arrays.asList(null, Double.NaN, Double.NEGATIVE_INFINITY, -0.0, new byte[0], "é".repeat(70_000))) {
      assertSame(session.run("RETURN $v", parameters("v", v)).single().get(0), Values.value(v));
    }
  }

  private static void vectorsAndUuids(Session session) {
    if (System.getenv("WITHOUT_CYPHER_25") != null) {
      return;
    }
    Map.of(
            "vector([1, -2], 2, INT8)", Values.vector(new byte[] {1, -2}),
            "vector([1, -2], 2, INT16)", Values.vector(new short[] {1, -2}),
            "vector([1, -2], 2, INT32)", Values.vector(new int[] {1, -2}),
            "vector([1, -2], 2, INT64)", Values.vector(new long[] {1, -2}),
            "vector([0.1, -2], 2, FLOAT32)", Values.vector(new float[] {0.1f, -2}),
            "vector([0.1, -2], 2, FLOAT64)", Values.vector(new double[] {0.1, -2}),
            "uuid(1, 2)", Values.value(new UUID(1, 2)))
        .forEach(
            (expression, value) -> {
              travelsBothWays(session, expression, value);
              assertSame(session.run("CREATE (n {v: $v}) RETURN n.v", parameters("v", value)).single().get(0), value);
            });
  }

  private static void travelsBothWays(Session session, String expression, Object value) {
    String query = "RETURN %s AS a, $v AS b, $v = %1$s AS c".formatted(expression);
    assertSame(
        session.run(query, parameters("v", value)).single().values(),
        List.of(Values.value(value), Values.value(value), Values.value(true)));
  }

  private static void storedTypes(Session session) {
    session.run("CREATE INDEX stored IF NOT EXISTS FOR (n:Stored) ON (n.v)").consume();
    session.run("CALL db.awaitIndexes()").consume();
    List<Object> values = new ArrayList<>(STORABLE.values());
    values.add(new byte[] {0, 1, -1});
    session.run("UNWIND $values AS v CREATE (:Stored {v: v})", parameters("values", values)).consume();
    String seek = "MATCH (n:Stored) USING INDEX n:Stored(v) WHERE n.v = $v RETURN n.v";
    for (Object value : values) {
      assertSame(session.run(seek, parameters("v", value)).single().get(0), Values.value(value));
      assertSame(seeksIndex(session.run("EXPLAIN " + seek, parameters("v", value)).consume().plan()), true);
    }
  }

  private static boolean seeksIndex(Plan plan) {
    return plan.operatorType().contains("IndexSeek") || plan.children().stream().anyMatch(DriverTest::seeksIndex);
  }
}
