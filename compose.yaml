# Run with: NEO4J_AUTH=neo4j/your-password docker compose up
# Without NEO4J_AUTH, the first start prints a password: docker compose logs
services:
  graphd:
    build: .
    image: graphd
    environment:
      - NEO4J_AUTH
    ports:
      - 127.0.0.1:7687:7687
      - 127.0.0.1:7474:7474
    volumes:
      - data:/data
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped

volumes:
  data:
