version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    misspell:
      # Column headers in other languages.
      ignore-rules: [adresse, statut]
    staticcheck:
      # Errors are sentences for an admin: place, cause, remedy.
      checks: [all, -ST1005]
    revive:
      enable-default-rules: true
      rules:
        - name: error-strings
          disabled: true
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    # The layers of docs/architecture.md. In lax mode the longest matching prefix decides.
    depguard:
      rules:
        plan:
          list-mode: lax
          files: ["**/plan/*.go", "**/plan/internal/**/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/plan/internal
            - github.com/rosterbox/rosterbox/internal/shell
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
            - { pkg: os, desc: plan is pure }
            - { pkg: net, desc: plan is pure }
        csvio:
          list-mode: lax
          files: ["**/csvio/*.go", "**/csvio/internal/**/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/plan
            - github.com/rosterbox/rosterbox/internal/shell
            - github.com/rosterbox/rosterbox/csvio/internal
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        sheet:
          list-mode: lax
          files: ["**/csvio/internal/sheet/*.go", "**/csvio/internal/sheet/**/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/internal/shell
            - github.com/rosterbox/rosterbox/csvio/internal/sheet
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        apiclient:
          list-mode: lax
          files: ["**/apiclient/*.go", "**/internal/accounts/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/internal/accounts
            - github.com/rosterbox/rosterbox/plan
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        journal:
          list-mode: lax
          files: ["**/journal/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/plan
            - github.com/rosterbox/rosterbox/internal/atomicfile
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        executor-and-review:
          list-mode: lax
          files: ["**/executor/*.go", "**/internal/review/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/internal/accounts
            - github.com/rosterbox/rosterbox/plan
            - github.com/rosterbox/rosterbox/journal
            - github.com/rosterbox/rosterbox/apiclient
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        runs:
          list-mode: lax
          files: ["**/internal/runs/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/plan
            - github.com/rosterbox/rosterbox/journal
            - github.com/rosterbox/rosterbox/internal/atomicfile
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        view:
          list-mode: lax
          files: ["**/internal/view/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/plan
            - github.com/rosterbox/rosterbox/csvio
            - github.com/rosterbox/rosterbox/apiclient
            - github.com/rosterbox/rosterbox/journal
            - github.com/rosterbox/rosterbox/internal/review
            - github.com/rosterbox/rosterbox/internal/settings
            - github.com/rosterbox/rosterbox/internal/shell
            - github.com/rosterbox/rosterbox/internal/runs
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        login:
          list-mode: lax
          files: ["**/internal/login/*.go", "!$test"]
          allow:
            - github.com/rosterbox/rosterbox/internal/atomicfile
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        standalone:
          list-mode: lax
          files: ["**/internal/sandbox/*.go", "**/internal/settings/*.go", "**/internal/shell/*.go", "**/internal/atomicfile/*.go", "**/samples/*.go", "!$test"]
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        company:
          list-mode: lax
          files: ["**/internal/company/*.go", "**/internal/company/staff/*.go"]
          allow:
            - github.com/rosterbox/rosterbox/internal/company/staff
            - github.com/rosterbox/rosterbox/internal/cli
            - github.com/rosterbox/rosterbox/internal/sandbox
          deny:
            - { pkg: github.com/rosterbox/rosterbox, desc: see the layers in docs/architecture.md }
        sdk:
          list-mode: lax
          files: ["$all", "!**/apiclient/*.go"]
          deny:
            - { pkg: github.com/dropbox, desc: only apiclient knows Dropbox's SDK }
  exclusions:
    presets: [std-error-handling]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]
