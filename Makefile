GO ?= go
# The newest tag, or else a version that sorts by commit time before any release.
VERSION ?= $(or $(shell git describe --tags --match 'v[0-9]*' --dirty 2>/dev/null),$\
	0.0.0$(shell TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M%S --format=-%cd-%h 2>/dev/null))
LINT_VERSION := v2.15.0
LINT := $(shell $(GO) env GOPATH | cut -d: -f1)/bin/golangci-lint
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
export APIDIFF := $(dir $(LINT))apidiff

# CLP is a C++ library.
export CGO_ENABLED := 1

.PHONY: build demo test soak bench lint lint-tool api test-tools package test-install clean

build: ## bin/tripd
	@scripts/need c++ clp
	$(GO) build -ldflags '-X main.release=$(VERSION)' -o bin/tripd ./cmd/tripd

demo: ## the whole main job on an example
	@scripts/need c++ clp postgres
	@$(MAKE) --no-print-directory build
	bin/tripd demo

test: test-tools ## every test, on real servers
	$(GO) test ./...

SOAK ?= 10m
DAYS ?= 5000
soak: test-tools ## the failure tests, random faults for SOAK, and DAYS days simulated and DAYS solved by every method
	$(GO) test ./daemon -race -count=1 -timeout=0 -soak=$(SOAK) -soak.seed=$$(date +%s)
	$(GO) test ./mtvrptw -count=1 -timeout=0 -run=SimulatedDays -simulate.days=$(DAYS) -simulate.seed=$$(date +%s)
	$(GO) test ./mtvrptw -count=1 -timeout=0 -run=NoPlanBeats -differential.days=$(DAYS) -differential.seed=$$(date +%s)

bench: build ## the benchmark sets in DATA; SET, ONLY, LIMIT and FLAGS narrow or vary the run
	$(GO) run ./internal/testing/bench -data '$(DATA)' -set '$(SET)' -only '$(value ONLY)' -limit '$(or $(LIMIT),0)' -- $(FLAGS)

test-tools:
	@scripts/need c++ clp postgres cbc nats-server pgbouncer chromium valhalla

lint: lint-tool ## go vet and golangci-lint, on code and tests
	@scripts/need c++ clp
	$(GO) vet ./...
	$(LINT) run ./...

lint-tool:
	@$(LINT) version 2>/dev/null | grep -qF ' $(LINT_VERSION:v%=%) ' || { \
		echo 'Installing golangci-lint $(LINT_VERSION) as $(LINT)'; \
		GOBIN=$(dir $(LINT)) $(GO) install -ldflags '-s -w' github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION); }

api: ## the exported Go API against each release's
	@scripts/need c++ clp
	@$(GO) version -m $(APIDIFF) 2>/dev/null | grep -qF $(APIDIFF_VERSION) || { \
		echo 'Installing apidiff as $(APIDIFF)'; \
		GOBIN=$(dir $(APIDIFF)) $(GO) install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION); }
	api/check

package: build ## dist/tripd_VERSION_ARCH.deb
	@scripts/need dpkg
	packaging/build-deb $(VERSION)

test-install: package ## the demo, installed from the package and by go install
	@scripts/need postgres
	packaging/test-install

clean:
	rm -rf bin dist
