# build, test and tck need only Go. lint also needs Python 3.11 and Node 20; compat and bench need those, Java 17 and Maven.
# compat also needs Chromium, on the PATH or named by CHROMIUM.
# Tools are installed under .cache/ and node_modules/ at pinned versions, the first time that a target needs them.

GOLANGCI_VERSION := v2.15.0
GOLANGCI ?= .cache/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
VENV := .cache/python
NODE_MODULES := node_modules/.package-lock.json

TCK_DIR ?= ../shared/opencypher-tck
LSQB_DIR ?= ../shared/lsqb
export TCK_DIR LSQB_DIR

IMAGE ?= graphd
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64

# Each of these packages under internal/ has one fuzz target.
FUZZED ?= cypher bolt/packstream bolt types/temporal csv disk/wal disk/snapshot builtin/apoc builtin/apoc/jsondoc
FUZZ_TIME ?= 10m
SOAK_TIME ?= 15m
SOAK_CLIENTS ?= 500

.PHONY: build test tck tck-neo4j compat compat-neo4j cluster-test cluster-test-short oracle bench bench-filtered bench-applications bench-cluster lint lint-go lint-python lint-js tools cross image container-test dist long-tests fuzz soak clean help

build: ## Build bin/graphd
	CGO_ENABLED=0 go build -o bin/graphd ./cmd/graphd

test: ## Run the Go tests, the TCK among them, with the costly self-checks on
	go test -tags invariants ./...
	@test -d "$(TCK_DIR)" || echo "SKIPPED the openCypher TCK: nothing at TCK_DIR=$(TCK_DIR)"
	@test -d "$(LSQB_DIR)" || echo "SKIPPED the LSQB counts: nothing at LSQB_DIR=$(LSQB_DIR)"

tck: ## Run the openCypher TCK and graphd's own scenarios; ARGS='-only Match1' picks some
	go test -tags invariants ./tck -v -run 'TestTCK|TestFeatures' $(ARGS)

tck-neo4j: ## Check graphd's own scenarios on Neo4j 5.26 and 2026.08
	go test ./tck -v -timeout 30m -run TestFeatures -neo4j $(ARGS)
	go test ./tck -v -timeout 30m -run TestFeatures -neo4j -current $(ARGS)

CLIENTS := $(VENV)/installed $(foreach name,bolt4 gds gds1 neomodel rag stores,$(VENV)-$(name)/installed) $(NODE_MODULES)
# More tests at once than there may be cores, since the first run waits for Maven's downloads.
COMPAT := go test -tags compat -count=1 -parallel 3 -timeout 30m ./compat -v

compat: build $(CLIENTS) ## Run cypher-shell, the official drivers and the frameworks against bin/graphd
	$(COMPAT) $(ARGS)

compat-neo4j: build $(CLIENTS) ## Run the same clients against Neo4j 5.26, to check the tests themselves
	$(COMPAT) -neo4j $(ARGS)

cluster-test: build $(VENV)/installed $(NODE_MODULES) ## Put real clusters through 200 faults, rolling restarts and the TCK; partitions and full disks need root
	go test -tags compat -count=1 -parallel 2 -timeout 1h ./compat/cluster -v -long $(ARGS)

cluster-test-short: build $(VENV)/installed $(NODE_MODULES) ## The same with one fault of each kind, as CI runs it
	go test -tags compat -count=1 -parallel 4 -timeout 15m ./compat/cluster -v $(ARGS)

oracle: build ## Compare graphd's answers with those of Neo4j 5.26 and 2026.08, on a corpus and 70,000 generated queries
	go test -tags compat -count=1 -timeout 2h ./compat/oracle ./compat/analyzers ./compat/gds -v -run OnNeo4j $(ARGS)
	$(COMPAT) -run Transfer -current

bench: build ## Measure graphd beside Neo4j, Ladybug and FalkorDB; ARGS=-h lists the flags
	go build -o bin/bench ./bench
	bin/bench $(ARGS)
	$(if $(ARGS),,go run ./bench/filtered)
	$(if $(ARGS),,go run ./bench/applications)
	$(if $(ARGS),,go run ./bench/cluster)

bench-filtered: build ## Measure filtered vector search beside Neo4j 2026.08; make bench includes this
	go run ./bench/filtered $(ARGS)

bench-applications: build ## Measure everyday statements beside Neo4j 5.26 and 2026.08; make bench includes this
	go run ./bench/applications $(ARGS)

bench-cluster: build ## Measure three members beside one Neo4j, and a new member catching up; make bench ends with this
	go run ./bench/cluster $(ARGS)

lint: lint-go lint-python lint-js ## Run every linter and type checker

lint-go: $(GOLANGCI)
	$(GOLANGCI) run --allow-serial-runners

lint-python: $(VENV)/installed
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy --exclude node_modules .

lint-js: $(NODE_MODULES)
	node_modules/.bin/eslint
	node_modules/.bin/tsc

tools: $(GOLANGCI) $(CLIENTS) ## Install the linters and the clients ahead of their first use

cross: ## Check that the server compiles for macOS and Windows
	CGO_ENABLED=0 GOOS=darwin GOARCH=arm64 go build -o /dev/null ./cmd/graphd
	CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go build -o /dev/null ./cmd/graphd

image: ## Build the container image, tagged $IMAGE
	docker build -t $(IMAGE) .

container-test: ## Build the image, query it, restart it and find the data; ARGS='-engine podman' skips Docker
	go test -tags compat -count=1 -timeout 30m ./compat/container -v $(ARGS)

dist: $(PLATFORMS:%=dist-%) ## Build an archive for each of $PLATFORMS in dist/, stamped with $VERSION

dist-%: NAME = graphd-$(VERSION)-$*
dist-%:
	rm -rf dist/$(NAME) dist/$(NAME).zip
	CGO_ENABLED=0 GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) \
	  go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o dist/$(NAME)/ ./cmd/graphd
	cp -R docs $(wildcard README.md LICENSE*) dist/$(NAME)
	cd dist && $(if $(filter windows-%,$*),zip -qr $(NAME).zip,tar -czf $(NAME).tar.gz) $(NAME) && rm -r $(NAME)

long-tests: ## Build the binaries of fuzz and soak, which PREBUILT=1 then runs as they are
	for p in $(FUZZED); do go test -c -fuzz . -o bin/fuzz/$$p.test ./internal/$$p || exit; done
	go test -c -o bin/soak.test ./internal/bolt

fuzz: $(if $(PREBUILT),,long-tests) ## Fuzz each package of $FUZZED for $FUZZ_TIME; a failing input lands in its testdata
	for p in $(FUZZED); do (cd internal/$$p && "$(CURDIR)/bin/fuzz/$$p.test" -test.run '^$$' -test.fuzz . \
	  -test.fuzztime $(FUZZ_TIME) -test.fuzzcachedir "$(CURDIR)/.cache/fuzz/$$p" $(ARGS)) || exit; done

soak: ## Cancel and drop $SOAK_CLIENTS connections for $SOAK_TIME, and check that nothing is left of them
	$(if $(PREBUILT),,go test -c -o bin/soak.test ./internal/bolt)
	bin/soak.test -test.v -test.run Soak -soak.time $(SOAK_TIME) -soak.clients $(SOAK_CLIENTS)

clean: ## Remove what these targets built and installed
	rm -rf bin dist .cache node_modules

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "%-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

$(GOLANGCI):
	GOBIN="$(abspath $(@D))" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

# One environment for each requirements file, as they need different versions of the driver.
define install-python
python3 -m venv --clear $(@D)
$(@D)/bin/pip install --quiet --disable-pip-version-check --no-compile -r $<
touch $@
endef

$(VENV)/installed: compat/python/requirements.txt
	$(install-python)

$(VENV)-%/installed: compat/python/requirements-%.txt
	$(install-python)

$(NODE_MODULES): package-lock.json
	npm ci
