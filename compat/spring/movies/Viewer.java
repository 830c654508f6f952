package movies;

import java.util.ArrayList;
import java.util.List;
import org.springframework.data.neo4j.core.schema.DynamicLabels;
import org.springframework.data.neo4j.core.schema.GeneratedValue;
import org.springframework.data.neo4j.core.schema.Id;
import org.springframework.data.neo4j.core.schema.Node;
import org.springframework.data.neo4j.core.schema.Relationship;

/** An entity with a generated id. Its model has a cycle, so it is loaded level by level, by element ids. */
@Node
class Viewer {
  @Id @GeneratedValue String id;
  String name;
  @DynamicLabels List<String> labels = new ArrayList<>();

  @Relationship("FOLLOWS")
  List<Viewer> follows = new ArrayList<>();

  Viewer(String name) {
    this.name = name;
  }
}
