# There are two targets: minimal, which is the default, and drop-in.

# The builder can be any image that has Go on its PATH and a writable /tmp. It
# needs no shell, as RUN is in exec form.
ARG BUILDER=golang:1.26
# The base of drop-in can be any image that has BusyBox's programs in /bin.
ARG BUSYBOX=busybox:1.37-musl

FROM ${BUILDER} AS build
ARG VERSION=""
ENV CGO_ENABLED=0 GOPATH=/go GOCACHE=/tmp/go-cache
WORKDIR /empty
WORKDIR /src
COPY go.mod go.sum ./
COPY cmd cmd
COPY examples examples
COPY internal internal
ENV GOFLAGS="-trimpath '-ldflags=-s -w -X main.version=${VERSION}'"
RUN ["go", "build", "-o", "/graphd", "./cmd/graphd"]
RUN ["go", "run", "./cmd/roots", "/ca-certificates.crt"]

# For a compose file that was written for Neo4j's image. It starts as root, and the server
# becomes user 7474 once it has taken over /data.
FROM ${BUSYBOX} AS drop-in
COPY --from=build /graphd /graphd
COPY --from=build /ca-certificates.crt /etc/ssl/certs/ca-certificates.crt
COPY --from=build --chown=7474:7474 /empty /data
COPY cmd/graphd/entrypoint.sh /entrypoint.sh
# graphd acts as the program whose name it is run under.
RUN ["/bin/sh", "-ec", "mkdir -p /var/lib/neo4j/bin; for name in graphd cypher-shell neo4j neo4j-admin; do ln -s /graphd /bin/$name; ln -s /graphd /var/lib/neo4j/bin/$name; done"]
WORKDIR /var/lib/neo4j
ENV PATH=/bin GRAPHD_IN_IMAGE=drop-in GRAPHD_BOLT=0.0.0.0:7687 GRAPHD_HTTP=0.0.0.0:7474 GRAPHD_DATA=/data
VOLUME /data
EXPOSE 7687 7474
HEALTHCHECK --interval=5s --timeout=5s --start-period=5m CMD ["/graphd", "health"]
ENTRYPOINT ["/bin/sh", "/entrypoint.sh"]

# The binary is static and carries its own time zone data.
FROM scratch AS minimal
COPY --from=build /graphd /graphd
COPY --from=build /ca-certificates.crt /etc/ssl/certs/ca-certificates.crt
# 7474 is the user of Neo4j's image too, so a volume made for that one fits.
COPY --from=build --chown=7474:7474 /empty /data
USER 7474:7474
WORKDIR /data
ENV PATH=/ GRAPHD_IN_IMAGE=minimal GRAPHD_BOLT=0.0.0.0:7687 GRAPHD_HTTP=0.0.0.0:7474 GRAPHD_DATA=/data
VOLUME /data
EXPOSE 7687 7474
HEALTHCHECK --interval=5s --timeout=5s --start-period=5m CMD ["/graphd", "health"]
ENTRYPOINT ["/graphd"]
