package movies;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import movies.Movie.Actor;
import movies.Movie.Role;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.data.neo4j.core.Neo4jClient;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Data Neo4j's repositories, each check on the same three films. The first failure ends the program. */
public final class RepositoryTest {
  private final Application.Movies movies;
  private final Application.Viewers viewers;
  private final Neo4jClient client;
  private final TransactionTemplate transaction;

  private RepositoryTest(ApplicationContext context) {
    movies = context.getBean(Application.Movies.class);
    viewers = context.getBean(Application.Viewers.class);
    client = context.getBean(Neo4jClient.class);
    transaction = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));

    client.query("MATCH (n) DETACH DELETE n").run();
    Actor deNiro = new Actor("De Niro");
    Movie heat = new Movie("Heat", LocalDate.of(1995, 12, 15));
    heat.cast.addAll(List.of(new Role("Neil", deNiro), new Role("Vincent", new Actor("Pacino"))));
    Movie ronin = new Movie("Ronin", LocalDate.of(1998, 9, 25));
    ronin.cast.add(new Role("Sam", deNiro));
    movies.saveAll(List.of(heat, ronin, new Movie("Up", LocalDate.of(2009, 5, 29))));
  }

  public static void main(String[] args) {
    List<Consumer<RepositoryTest>> checks =
        List.of(
            RepositoryTest::load,
            RepositoryTest::queries,
            RepositoryTest::paging,
            RepositoryTest::update,
            RepositoryTest::delete,
            RepositoryTest::cycle,
            RepositoryTest::optimisticLocking,
            RepositoryTest::uniqueness,
            RepositoryTest::rollback);
    try (var context = new AnnotationConfigApplicationContext(Application.class)) {
      checks.forEach(check -> check.accept(new RepositoryTest(context)));
    }
  }

  private void load() {
    Movie heat = heat();
    expect(LocalDate.of(1995, 12, 15), heat.released);
    expect(List.of("De Niro as Neil", "Pacino as Vincent"), cast(heat));
    expect(2L, count("(:Actor)"));
    expect(List.of(true, false), List.of(movies.existsById("Up"), movies.existsById("Down")));
  }

  private void queries() {
    expect(List.of("Up", "Ronin"), titles(movies.findByReleasedAfterOrderByReleasedDesc(LocalDate.of(1996, 1, 1))));
    expect(List.of("Heat", "Ronin"), titles(movies.findByCastActorNameOrderByTitle("De Niro")));
    expect(List.of("Ronin"), titles(movies.findByTitleContainingIgnoreCase("ONI")));
    expect(List.of("Up"), titles(movies.findAll(Example.of(new Movie(null, LocalDate.of(2009, 5, 29))))));
    expect(List.of("Pacino as Vincent"), cast(movies.withPart("Vincent")));
  }

  private void paging() {
    Page<Movie> page = movies.findAll(PageRequest.of(0, 2, Sort.by("title").descending()));
    expect(List.of("Up", "Ronin"), titles(page.getContent()));
    expect(3L, page.getTotalElements());
    expect(List.of("Heat"), titles(movies.findAll(page.nextPageable()).getContent()));
  }

  private void update() {
    Movie heat = heat();
    heat.cast.removeIf(role -> role.part.equals("Neil"));
    heat.cast.get(0).part = "Hanna";
    heat.cast.add(new Role("Chris", new Actor("Kilmer")));
    movies.save(heat);
    expect(List.of("Kilmer as Chris", "Pacino as Hanna"), cast(heat()));
    expect(3L, count("()-[:ACTED_IN]->()"));
  }

  private void delete() {
    movies.delete(heat());
    expect(1L, movies.deleteByReleasedBefore(LocalDate.of(2000, 1, 1)));
    expect(List.of("Up"), titles(movies.findAll()));
    expect(2L, count("(:Actor)"));
  }

  private void cycle() {
    Viewer ann = new Viewer("Ann");
    Viewer bob = new Viewer("Bob");
    ann.follows.add(bob);
    bob.follows.add(ann);
    bob.labels.add("Critic");
    viewers.save(ann);
    Viewer followed = viewers.findById(ann.id).orElseThrow().follows.get(0);
    expect(List.of("Bob", List.of("Critic"), "Ann"), List.of(followed.name, followed.labels, followed.follows.get(0).name));
    followed.labels = List.of("Fan");
    viewers.save(followed);
    expect(List.of("Fan"), viewers.findByName("Bob").labels);
    expect(2L, count("()-[:FOLLOWS]->()"));
  }

  private void optimisticLocking() {
    Movie stale = heat();
    expect(stale.version + 1, movies.save(heat()).version);
    expectThrown(OptimisticLockingFailureException.class, () -> movies.save(stale));
  }

  private void uniqueness() {
    client.query("CREATE CONSTRAINT IF NOT EXISTS FOR (v:Viewer) REQUIRE v.name IS UNIQUE").run();
    viewers.save(new Viewer("Ann"));
    expectThrown(DataIntegrityViolationException.class, () -> viewers.save(new Viewer("Ann")));
    expect(1L, viewers.count());
  }

  private void rollback() {
    transaction.executeWithoutResult(
        status -> {
          movies.deleteAll();
          expect(0L, movies.count());
          status.setRollbackOnly();
        });
    expect(3L, movies.count());
  }

  private Movie heat() {
    return movies.findById("Heat").orElseThrow();
  }

  private long count(String pattern) {
    return client.query("MATCH " + pattern + " RETURN count(*)").fetchAs(Long.class).one().orElseThrow();
  }

  private static List<String> titles(List<Movie> found) {
    return found.stream().map(movie -> movie.title).toList();
  }

  private static List<String> cast(Movie movie) {
    return movie.cast.stream().map(role -> role.actor.name + " as " + role.part).sorted().toList();
  }

  private static void expect(Object want, Object got) {
    if (!Objects.equals(want, got)) {
      throw new AssertionError("got " + got + ", want " + want);
    }
  }

  private static void expectThrown(Class<? extends RuntimeException> want, Runnable action) {
    try {
      action.run();
    } catch (RuntimeException e) {
      if (want.isInstance(e)) {
        return;
      }
      throw e;
    }
    throw new AssertionError("no " + want.getSimpleName());
  }
}
