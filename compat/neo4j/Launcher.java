import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;

/**
 * Runs Neo4j until standard input closes, so that it cannot outlive the process that started it.
 *
 * <p>Arguments: the home folder, the password of user neo4j (empty for none), then settings as name=value.
 */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] args) throws Exception {
    String password = args[1];
    Map<String, String> settings = new HashMap<>();
    for (int i = 2; i < args.length; i++) {
      String[] pair = args[i].split("=", 2);
      settings.put(pair[0], pair[1]);
    }
    DatabaseManagementService dbms =
        new DatabaseManagementServiceBuilder(Path.of(args[0])).setConfigRaw(settings).build();
    try {
      if (!password.isEmpty()) {
        dbms.database("system")
            .executeTransactionally(
                "CREATE OR REPLACE USER neo4j SET PASSWORD $password CHANGE NOT REQUIRED",
                Map.of("password", password));
      }
      System.out.println("Started.");
      System.in.transferTo(OutputStream.nullOutputStream());
    } finally {
      dbms.shutdown();
    }
    System.exit(0);
  }
}
