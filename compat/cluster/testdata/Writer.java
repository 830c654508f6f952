import java.util.Map;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.GraphDatabase;

/** Writes and reads back in managed transactions until its input has a line. It prints the number of each commit. */
public final class Writer {
  public static void main(String[] args) throws Exception {
    var login = AuthTokens.basic(System.getenv("NEO4J_USERNAME"), System.getenv("NEO4J_PASSWORD"));
    try (var driver = GraphDatabase.driver(System.getenv("NEO4J_URI"), login);
        var session = driver.session()) {
      for (long n = 1; System.in.available() == 0; n++) {
        Map<String, Object> values = Map.of("client", "Java", "n", n);
        session.executeWrite(tx -> tx.run(System.getenv("WRITE"), values).consume());
        long found = session.executeRead(tx -> tx.run(System.getenv("READ"), values).single().get(0).asLong());
        if (found != 1) {
          throw new AssertionError("commit " + n + " is there " + found + " times");
        }
        System.out.println("committed " + n);
      }
    }
  }
}
