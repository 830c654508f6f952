package movies;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.springframework.data.annotation.Version;
import org.springframework.data.neo4j.core.schema.GeneratedValue;
import org.springframework.data.neo4j.core.schema.Id;
import org.springframework.data.neo4j.core.schema.Node;
import org.springframework.data.neo4j.core.schema.Relationship;
import org.springframework.data.neo4j.core.schema.RelationshipId;
import org.springframework.data.neo4j.core.schema.RelationshipProperties;
import org.springframework.data.neo4j.core.schema.TargetNode;

/** An entity with an assigned id and a version. Its model has no cycle, so one query loads it. */
@Node
class Movie {
  @Id String title;
  @Version Long version;
  LocalDate released;

  @Relationship(type = "ACTED_IN", direction = Relationship.Direction.INCOMING)
  List<Role> cast = new ArrayList<>();

  Movie(String title, LocalDate released) {
    this.title = title;
    this.released = released;
  }

  @RelationshipProperties
  static class Role {
    @RelationshipId String id;
    String part;
    @TargetNode Actor actor;

    Role(String part, Actor actor) {
      this.part = part;
      this.actor = actor;
    }
  }

  @Node
  static class Actor {
    @Id @GeneratedValue String id;
    String name;

    Actor(String name) {
      this.name = name;
    }
  }
}
