# The builder can be any image that has Go on its PATH and a writable /tmp. It
# needs no shell, as RUN is in exec form.
ARG BUILDER=golang:1.26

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

# The binary is static and carries its own time zone data.
FROM scratch
COPY --from=build /graphd /graphd
# 7474 is the user of Neo4j's image too, so a volume made for that one fits.
COPY --from=build --chown=7474:7474 /empty /data
USER 7474:7474
WORKDIR /data
ENV PATH=/ GRAPHD_BOLT=0.0.0.0:7687 GRAPHD_HTTP=0.0.0.0:7474 GRAPHD_DATA=/data
VOLUME /data
EXPOSE 7687 7474
HEALTHCHECK --interval=5s --timeout=5s --start-period=5m CMD ["/graphd", "health"]
ENTRYPOINT ["/graphd"]
