# Three members on one machine. Run with:
#   openssl rand -hex 32 > cluster-secret
#   NEO4J_AUTH=neo4j/your-password docker compose -f compose.cluster.yaml up
# Then connect to neo4j://127.0.0.1:7687. For clients inside the network, advertise graphd1:7687 and so on.
x-member: &member
  build: .
  image: graphd
  secrets: [cluster-secret]
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 15s

x-environment: &environment
  NEO4J_AUTH: ${NEO4J_AUTH:?set it to user/password}
  GRAPHD_CLUSTER: 0.0.0.0:7701
  GRAPHD_PEERS: graphd1:7701,graphd2:7701,graphd3:7701
  GRAPHD_CLUSTER_SECRET_FILE: /run/secrets/cluster-secret

services:
  graphd1:
    <<: *member
    environment:
      <<: *environment
      GRAPHD_ADVERTISED_ADDRESS: 127.0.0.1:7687
    ports:
      - 127.0.0.1:7687:7687
      - 127.0.0.1:7474:7474
    volumes:
      - data1:/data
  graphd2:
    <<: *member
    environment:
      <<: *environment
      GRAPHD_ADVERTISED_ADDRESS: 127.0.0.1:7688
    ports:
      - 127.0.0.1:7688:7687
      - 127.0.0.1:7475:7474
    volumes:
      - data2:/data
  graphd3:
    <<: *member
    environment:
      <<: *environment
      GRAPHD_ADVERTISED_ADDRESS: 127.0.0.1:7689
    ports:
      - 127.0.0.1:7689:7687
      - 127.0.0.1:7476:7474
    volumes:
      - data3:/data

secrets:
  cluster-secret:
    file: cluster-secret

volumes:
  data1:
  data2:
  data3:
