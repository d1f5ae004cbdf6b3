version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - sqlclosecheck
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        # Only db opens the database.
        sql:
          files:
            - "$all"
            - "!$test"
            - "!**/internal/db/**"
          deny:
            - pkg: modernc.org/sqlite
        # The numerical packages know nothing of files, runs or reports.
        numbers:
          list-mode: lax
          files:
            - "**/internal/solver/**"
            - "**/internal/simulate/**"
            - "**/internal/outcome/**"
            - "**/internal/covariate/**"
            - "**/internal/eigen/**"
            - "**/internal/kernel/**"
            - "!$test"
          allow:
            - workbench/internal/solver
            - workbench/internal/outcome
            - workbench/internal/covariate
            - workbench/internal/eigen
            - workbench/internal/kernel
            - workbench/internal/heap
            - workbench/internal/parallel
            - workbench/internal/phrase
          deny:
            - pkg: workbench/internal
        # A method and the literal reference see no worker and no shortcut.
        methods:
          files:
            - "**/internal/solver/tune/**"
            - "**/internal/solver/literal/**"
            - "!$test"
          deny:
            - pkg: workbench/internal/solver$
            - pkg: workbench/internal/solver/work
        # The shared data types sit below everything that uses them.
        values:
          list-mode: lax
          files:
            - "**/internal/record/**"
            - "**/internal/cohort/**"
            - "**/internal/table/**"
            - "!$test"
          allow:
            - workbench/internal/provenance
            - workbench/internal/parallel
            - workbench/internal/phrase
          deny:
            - pkg: workbench/internal
        # Reading files comes before storing them.
        readers:
          files:
            - "**/internal/ingest/**"
            - "**/internal/fetch/**"
            - "!$test"
          deny:
            - pkg: workbench/internal/db
            - pkg: workbench/internal/dataset
            - pkg: workbench/internal/analysis
            - pkg: workbench/internal/report
            - pkg: workbench/internal/solver
            - pkg: workbench/internal/config
        # Storage does not reach up to those who use it.
        storage:
          files:
            - "**/internal/db/**"
            - "**/internal/dataset/**"
            - "!$test"
          deny:
            - pkg: workbench/internal/ingest
            - pkg: workbench/internal/analysis
            - pkg: workbench/internal/report
            - pkg: workbench/internal/solver
            - pkg: workbench/internal/config
        # Making a run does not depend on how it is shown.
        analysis:
          files:
            - "**/internal/analysis/**"
            - "!$test"
          deny:
            - pkg: workbench/internal/ingest
            - pkg: workbench/internal/report
            - pkg: workbench/internal/table
            - pkg: workbench/internal/config
        # A job can be computed with no database.
        compute:
          files:
            - "**/internal/analysis/compute/**"
            - "**/internal/cluster/**"
          deny:
            - pkg: workbench/internal/db
            - pkg: workbench/internal/dataset
            - pkg: workbench/internal/analysis$
        # Reports reach the database only through their loader, which checks what it loads.
        reports:
          files:
            - "**/internal/report/**"
            - "!**/internal/report/load/**"
            - "!$test"
          deny:
            - pkg: workbench/internal/db
            - pkg: workbench/internal/dataset
            - pkg: workbench/internal/analysis$
            - pkg: workbench/internal/report/load
    misspell:
      locale: UK
      mode: restricted # comments only: CSS, SQL and library names are spelt the American way
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
