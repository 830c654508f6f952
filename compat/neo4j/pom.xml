<?xml version="1.0" encoding="UTF-8"?>
<!-- Names the Neo4j that tests and benchmarks run as a separate process. Nothing here is linked into graphd. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>graphd</groupId>
  <artifactId>neo4j-peer</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>5.26.30</version>
    </dependency>
  </dependencies>
</project>
