import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    Path home = Files.createDirectories(Path.of(args[0]));
    Path config = Files.write(home.resolve("neo4j.conf"), List.of(args).subList(2, args.length));
    DatabaseManagementService dbms =
        new DatabaseManagementServiceBuilder(home).loadPropertiesFromFile(config).build();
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
