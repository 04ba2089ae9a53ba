version: "2"
run:
  build-tags: [long]
linters:
  enable: [depguard, errorlint, gocritic, nilerr, revive, unconvert, unparam]
  settings:
    errcheck:
      exclude-functions:
        # Sessions end after their result is known, and these files are only read.
        - (github.com/neo4j/neo4j-go-driver/v5/neo4j.SessionWithContext).Close
        - (*ghsync/connector.Database).Close
        - (*os.File).Close
        - os.RemoveAll
        # A buffered writer keeps its first error for Flush.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    # Data flows one way: connector, solver, writeback.
    depguard:
      rules:
        solver:
          files: ["**/solver/**", "!$test"]
          list-mode: strict
          allow: [$gostd, ghsync/solver, github.com/sourcegraph/conc]
        solver-does-no-io:
          files: ["**/solver/**", "!$test"]
          deny: [{pkg: os}, {pkg: log}, {pkg: net}]
        cypher:
          files: ["**/cypher/**", "**/statement/**"]
          list-mode: strict
          allow: [$gostd, ghsync/internal/database/statement]
        connector:
          files: ["**/connector/**", "!$test"]
          allow: [ghsync/solver/graph]
          list-mode: lax
          deny: [{pkg: ghsync/solver}, {pkg: ghsync/writeback}, {pkg: ghsync/internal/app}]
        writeback:
          files: ["**/writeback/**"]
          deny: [{pkg: ghsync/connector}, {pkg: ghsync/internal/app}]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
