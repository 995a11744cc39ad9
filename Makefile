GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT ?= .tools/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint

NPM := $(shell command -v npm)

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
RELEASE = cloudpc-$(VERSION)-$(shell go env GOOS)-$(shell go env GOARCH)
RELEASE_FLAGS = -ldflags "-s -w -X main.version=$(VERSION)"
CONNECT_TARGETS ?= windows-amd64 darwin-arm64 darwin-amd64 linux-amd64
LAUNCHERS = bin/launchers

.PHONY: build launchers dist demo test test-go test-web lint bench chaos

build:
	go build -o bin/cloudpc ./cmd/cloudpc

# The server offers these for download. Their names hold no version, so that an upgrade replaces them.
launchers:
	for target in $(CONNECT_TARGETS); do \
		export CGO_ENABLED=0 GOOS=$${target%-*} GOARCH=$${target#*-}; \
		go build $(RELEASE_FLAGS) -o $(LAUNCHERS)/cloudpc-connect-$$target$$(go env GOEXE) ./cmd/cloudpc-connect || exit; \
	done

# The server needs cgo, so it is built for this system only. The launcher is built for every desktop.
dist:
	rm -rf dist
	go build $(RELEASE_FLAGS) -o dist/$(RELEASE)/cloudpc ./cmd/cloudpc
	$(MAKE) launchers LAUNCHERS=dist/$(RELEASE)/launchers
	cp -R README.md README.zh-CN.md $(wildcard LICENSE) .env.example docs deploy dist/$(RELEASE)/
	tar -C dist -czf dist/$(RELEASE).tar.gz $(RELEASE)
	for file in dist/$(RELEASE)/launchers/*; do \
		mv $$file dist/cloudpc-connect-$(VERSION)-$${file##*/cloudpc-connect-} || exit; \
	done
	rm -r dist/$(RELEASE)
	cd dist && $(if $(shell command -v sha256sum),sha256sum,shasum -a 256) cloudpc-* > SHA256SUMS

demo: build
	exec bin/cloudpc demo

test: test-go test-web

# With RACE=1, the race detector watches every package but those that import the Temporal server, which would take
# as long to build again as everything else.
IMPORT_SERVER = $(shell go list -f '{{range .Deps}}{{if eq . "go.temporal.io/server/temporal"}}{{$$.ImportPath}}{{end}}{{end}}' ./...)
GO_TEST = go test -vet=off -timeout 20m

test-go: build $(if $(NPM),internal/gateway/interop/node_modules)
ifdef RACE
	$(GO_TEST) -race $(filter-out $(IMPORT_SERVER),$(shell go list ./...))
	$(GO_TEST) $(IMPORT_SERVER)
else
	$(GO_TEST) ./...
endif

ifdef NPM
test-web: build web/node_modules
	cd web && CLOUDPC_BIN="$(CURDIR)/bin/cloudpc" npm test
else
test-web:
	@echo "The browser tests need Node.js and npm: skipped"; test -z "$$CI"
endif

lint: $(GOLANGCI_LINT) web/node_modules
	@unformatted=$$(gofmt -l $$(git ls-files -co --exclude-standard '*.go')); test -z "$$unformatted" || { echo "gofmt: $$unformatted"; exit 1; }
	go vet ./...
	$(GOLANGCI_LINT) run --allow-serial-runners
	cd web && npm run lint && npm run typecheck && npm run check-dist

# One package at a time, so that no benchmark measures another.
bench:
	go test -p 1 -timeout 5h -run '^$$' -bench . -benchtime 1x ./...

chaos:
	CHAOS=long go test -timeout 3h -count 1 -v -run '^TestChaos' ./e2e

%/node_modules: %/package-lock.json
	cd $* && npm ci --ignore-scripts --no-audit --no-fund
	touch $@

.tools/golangci-lint-%/golangci-lint:
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$*
