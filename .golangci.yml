version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - nilnesserr
    - nolintlint
    - reassign
    - revive
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    # Imports point down the list in docs/code.md. Only tests may use internal/testing.
    depguard:
      rules:
        daemon:
          list-mode: lax
          files: ["${base-path}/daemon/**", "!$test"]
          deny: &project [{pkg: github.com/tripd/tripd/, desc: imports point one way; see docs/code.md}]
          allow:
            - github.com/tripd/tripd/daemon
            - github.com/tripd/tripd/internal/service
            - github.com/tripd/tripd/mtvrptw
            - github.com/tripd/tripd/schema
            - github.com/tripd/tripd/storage
            - github.com/tripd/tripd/config
            - github.com/tripd/tripd/internal/postgres
            - github.com/tripd/tripd/internal/format
            - github.com/tripd/tripd/internal/roads
            - github.com/tripd/tripd/model
            - github.com/tripd/tripd/internal/text
        service:
          list-mode: lax
          files: ["${base-path}/internal/service/**", "!$test"]
          deny: *project
          allow:
            - github.com/tripd/tripd/internal/service
            - github.com/tripd/tripd/storage
            - github.com/tripd/tripd/config
            - github.com/tripd/tripd/internal/postgres
            - github.com/tripd/tripd/internal/format
            - github.com/tripd/tripd/internal/roads
            - github.com/tripd/tripd/model
            - github.com/tripd/tripd/internal/text
        storage:
          list-mode: lax
          files: ["${base-path}/storage/**", "${base-path}/config/**", "!$test"]
          deny: *project
          allow:
            - github.com/tripd/tripd/internal/postgres
            - github.com/tripd/tripd/internal/format
            - github.com/tripd/tripd/internal/roads
            - github.com/tripd/tripd/model
            - github.com/tripd/tripd/internal/text
        edges:
          list-mode: lax
          files: ["${base-path}/internal/postgres/**", "${base-path}/internal/format/**", "${base-path}/internal/roads/**", "!$test"]
          deny: *project
          allow:
            - github.com/tripd/tripd/internal/format
            - github.com/tripd/tripd/internal/roads
            - github.com/tripd/tripd/model
            - github.com/tripd/tripd/internal/text
        mtvrptw:
          list-mode: lax
          files: ["${base-path}/mtvrptw/**", "!$test"]
          deny: *project
          allow:
            - github.com/tripd/tripd/mtvrptw
            - github.com/tripd/tripd/pricing
            - github.com/tripd/tripd/enumeration
            - github.com/tripd/tripd/internal/solver
            - github.com/tripd/tripd/model
            - github.com/tripd/tripd/internal/text
        pricing:
          list-mode: lax
          files: ["${base-path}/pricing/**", "!$test"]
          deny: *project
          allow:
            - github.com/tripd/tripd/enumeration
            - github.com/tripd/tripd/internal/solver
            - github.com/tripd/tripd/model
        solver:
          list-mode: lax
          files: ["${base-path}/enumeration/**", "${base-path}/internal/solver/**", "!$test"]
          deny: *project
          allow:
            - github.com/tripd/tripd/internal/solver
            - github.com/tripd/tripd/model
        model:
          list-mode: lax
          files: ["${base-path}/model/**", "${base-path}/internal/text/**", "!$test"]
          deny: *project
          allow:
            - github.com/tripd/tripd/internal/text
        commands:
          list-mode: lax
          files: ["${base-path}/cmd/**", "${base-path}/examples/**", "!$test"]
          deny: [{pkg: github.com/tripd/tripd/internal/testing, desc: only tests use the test tools}]
        pure-solver:
          list-mode: strict
          files: ["${base-path}/mtvrptw/**", "${base-path}/pricing/**", "${base-path}/enumeration/**", "${base-path}/internal/solver/**", "${base-path}/model/**", "!$test"]
          allow: [$gostd, C, golang.org/x/sync, github.com/tripd/tripd/]
    errcheck:
      exclude-functions:
        # After a commit it can only say that the transaction is over.
        - (github.com/jackc/pgx/v5.Tx).Rollback
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling # Close, Flush, printing and removing files

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/tripd/tripd

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
