package movies;

import java.time.LocalDate;
import java.util.List;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.neo4j.config.AbstractNeo4jConfig;
import org.springframework.data.neo4j.repository.Neo4jRepository;
import org.springframework.data.neo4j.repository.config.EnableNeo4jRepositories;
import org.springframework.data.neo4j.repository.query.Query;

/** The repositories, connected to the server at NEO4J_URI with Spring Data's default dialect. */
@Configuration
@EnableNeo4jRepositories(considerNestedRepositories = true)
class Application extends AbstractNeo4jConfig {
  @Bean
  @Override
  public Driver driver() {
    return GraphDatabase.driver(
        System.getenv("NEO4J_URI"),
        AuthTokens.basic(System.getenv("NEO4J_USERNAME"), System.getenv("NEO4J_PASSWORD")),
        Config.builder().withTelemetryDisabled(true).build());
  }

  interface Movies extends Neo4jRepository<Movie, String> {
    List<Movie> findByReleasedAfterOrderByReleasedDesc(LocalDate day);

    List<Movie> findByCastActorNameOrderByTitle(String name);

    List<Movie> findByTitleContainingIgnoreCase(String part);

    long deleteByReleasedBefore(LocalDate day);

    @Query("MATCH (m:Movie)<-[r:ACTED_IN {part: $part}]-(a) RETURN m, collect(r), collect(a)")
    Movie withPart(String part);
  }

  interface Viewers extends Neo4jRepository<Viewer, String> {
    Viewer findByName(String name);
  }
}
