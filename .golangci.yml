version: "2"

run:
  build-tags: [invariants, compat]

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - funlen
    - gocritic
    - gocyclo
    - misspell
    - revive
    - unconvert
  settings:
    funlen:
      lines: 80
      statements: 60
    gocyclo:
      min-complexity: 30 # leaves room for one flat switch over the kinds of a value or a syntax node
    # A query travels one way: bolt, engine, cypher, planner, exec, storage. Tests may import any layer.
    depguard:
      rules:
        types:
          list-mode: lax
          files: ["**/internal/types/**", "!$test"]
          allow: [graphd/internal/types]
          deny:
            - pkg: graphd/
              desc: types is the bottom layer and imports only its own subpackages
        guard:
          list-mode: lax
          files: ["**/internal/guard/**", "!$test"]
          allow: [graphd/internal/types, graphd/internal/guard]
          deny:
            - pkg: graphd/
              desc: every layer may import guard, so it imports only types
        admission:
          list-mode: lax
          files: ["**/internal/admission/**", "**/internal/urlopen/**", "!$test"]
          allow: [graphd/internal/types]
          deny:
            - pkg: graphd/
              desc: the rules for who may come in and what may be read depend only on types
        disk:
          list-mode: lax
          files: ["**/internal/disk/**", "!$test"]
          allow: [graphd/internal/types, graphd/internal/guard, graphd/internal/storage, graphd/internal/auth, graphd/internal/disk]
          deny:
            - pkg: graphd/
              desc: files hold a storage.DB and know no Cypher, so that they can be recovered without it
        cluster:
          list-mode: lax
          files: ["**/internal/cluster/**", "!$test"]
          allow: [graphd/internal/types, graphd/internal/guard, graphd/internal/storage, graphd/internal/auth, graphd/internal/disk, graphd/internal/cluster]
          deny:
            - pkg: graphd/
              desc: a cluster replicates records and knows no Cypher, so that it can be simulated without an engine
        builtin:
          list-mode: lax
          files: ["**/internal/builtin/**", "!$test", "!**/internal/builtin/tabletest/**"]
          deny:
            - pkg: graphd/internal/planner
              desc: what a query calls knows no plans
            - pkg: graphd/internal/exec
              desc: operators call builtins, never the other way
            - pkg: graphd/internal/engine
              desc: a procedure reaches the engine only through procedures.Host
            - pkg: graphd/internal/bolt
              desc: builtins are below the engine and its listeners
            - pkg: graphd/internal/httpapi
              desc: builtins are below the engine and its listeners
        transfer:
          list-mode: lax
          files: ["**/internal/transfer/**", "!$test"]
          deny:
            - pkg: graphd/internal/planner
              desc: data moves in bulk or through a driver, without plans
            - pkg: graphd/internal/exec
              desc: data moves in bulk or through a driver, without plans
            - pkg: graphd/internal/bolt
              desc: a transfer is no listener
            - pkg: graphd/internal/httpapi
              desc: a transfer is no listener
        storage:
          list-mode: lax
          files: ["**/internal/storage/**", "!$test"]
          deny:
            - pkg: graphd/internal/disk
              desc: storage knows no files; it writes to a Log
            - pkg: graphd/internal/builtin
              desc: storage knows no Cypher, so that its log can be replayed without one
            - pkg: graphd/internal/cypher
              desc: storage knows no Cypher, so that its log can be replayed without one
            - pkg: graphd/internal/planner
              desc: storage knows no Cypher, so that its log can be replayed without one
            - pkg: graphd/internal/exec
              desc: storage knows no Cypher, so that its log can be replayed without one
            - pkg: graphd/internal/engine
              desc: storage is below the engine and its listeners
            - pkg: graphd/internal/bolt
              desc: storage is below the engine and its listeners
            - pkg: graphd/internal/httpapi
              desc: storage is below the engine and its listeners
        cypher:
          list-mode: lax
          files: ["**/internal/cypher/**", "!$test"]
          deny:
            - pkg: graphd/internal/planner
              desc: a query is parsed and checked without a plan or a graph
            - pkg: graphd/internal/storage
              desc: a query is parsed and checked without a plan or a graph
            - pkg: graphd/internal/engine
              desc: the language is below the engine and its listeners
            - pkg: graphd/internal/bolt
              desc: the language is below the engine and its listeners
            - pkg: graphd/internal/httpapi
              desc: the language is below the engine and its listeners
        planner:
          list-mode: lax
          files: ["**/internal/planner/**", "!$test"]
          deny:
            - pkg: graphd/internal/engine
              desc: the planner is below the engine and its listeners
            - pkg: graphd/internal/bolt
              desc: the planner is below the engine and its listeners
            - pkg: graphd/internal/httpapi
              desc: the planner is below the engine and its listeners
            - pkg: graphd/internal/exec$
              desc: operators are built from plans, never the other way
        exec:
          list-mode: lax
          files: ["**/internal/exec/**", "!$test"]
          deny:
            - pkg: graphd/internal/engine
              desc: execution is below the engine and its listeners
            - pkg: graphd/internal/bolt
              desc: execution is below the engine and its listeners
            - pkg: graphd/internal/httpapi
              desc: execution is below the engine and its listeners
        engine:
          list-mode: lax
          files: ["**/internal/engine/**", "!$test"]
          deny:
            - pkg: graphd/internal/bolt
              desc: the engine knows no wire protocol; listeners call it
            - pkg: graphd/internal/httpapi
              desc: the engine knows no wire protocol; listeners call it
        listeners:
          list-mode: lax
          files: ["**/internal/bolt/**", "**/internal/httpapi/**", "!$test"]
          deny:
            - pkg: graphd/internal/cypher
              desc: a listener knows no plans or stores; it calls only the engine
            - pkg: graphd/internal/planner
              desc: a listener knows no plans or stores; it calls only the engine
            - pkg: graphd/internal/exec
              desc: a listener knows no plans or stores; it calls only the engine
            - pkg: graphd/internal/storage
              desc: a listener knows no plans or stores; it calls only the engine
            - pkg: graphd/internal/builtin
              desc: a listener knows no plans or stores; it calls only the engine
            - pkg: graphd/internal/disk
              desc: a listener knows no plans or stores; it calls only the engine
        parser-library:
          list-mode: lax
          files: ["$all", "!**/internal/cypher/**"]
          deny:
            - pkg: github.com/alecthomas/participle
              desc: participle's types stay inside cypher
        server:
          list-mode: lax
          files: ["**/internal/**", "**/cmd/**", "!$test", "!**/internal/servertest/**", "!**/internal/builtin/tabletest/**"]
          deny:
            - pkg: graphd/tck
              desc: the server does not depend on what tests it
            - pkg: graphd/compat
              desc: the server does not depend on what tests it
            - pkg: graphd/bench
              desc: the server does not depend on what tests it
            - pkg: C$
              desc: the server is pure Go, so that it builds for every system
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
    rules:
      - path: _test\.go
        linters: [funlen] # a table of cases is long but plain

formatters:
  enable: [gofmt]
  exclusions:
    paths: [node_modules]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
