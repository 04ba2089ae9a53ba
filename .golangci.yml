version: "2"
run:
  build-tags: [long]
linters:
  enable: [depguard, errorlint, gocritic, lll, nilerr, revive, unconvert, unparam]
  settings:
    lll:
      line-length: 120
      tab-width: 4
    gocritic:
      # A call before the condition of an if or a switch belongs on a line of its own.
      enabled-checks: [initClause]
    errcheck:
      exclude-functions:
        # Sessions end after their result is known, and these files are only read.
        - (github.com/neo4j/neo4j-go-driver/v5/neo4j.SessionWithContext).Close
        - (*ghsync/connector.Database).Close
        - (*os.File).Close
        - (io.ReadCloser).Close
        - os.RemoveAll
        # A buffered writer keeps its first error for Flush.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    # Data flows one way: connector, solver, writeback. docs/architecture.md has the floor plan.
    depguard:
      rules:
        shared-code-imports-no-stage:
          files: ["${base-path}/internal/**"]
          deny:
            - pkg: ghsync/cmd
            - pkg: ghsync/job
            - pkg: ghsync/connector
            - pkg: ghsync/writeback
            - pkg: ghsync/cypher
            - pkg: ghsync/solver
        solver:
          files: ["${base-path}/solver/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - ghsync/solver
            - ghsync/internal/stablehash
            - ghsync/internal/team
            - ghsync/internal/testgraphs
            - github.com/sourcegraph/conc
        solver-does-no-io:
          files: ["${base-path}/solver/**", "!$test"]
          deny: [{pkg: os}, {pkg: log}, {pkg: net}]
        cypher:
          files: ["${base-path}/cypher/**", "${base-path}/internal/statement/**", "!$test"]
          list-mode: strict
          allow: [$gostd, ghsync/internal/stablehash, ghsync/internal/statement, ghsync/internal/userquery]
        connector:
          files: ["${base-path}/connector/**", "!$test"]
          allow: [ghsync/solver/graph]
          list-mode: lax
          deny: [{pkg: ghsync/solver}, {pkg: ghsync/writeback}, {pkg: ghsync/job}]
        writeback:
          files: ["${base-path}/writeback/**"]
          deny: [{pkg: ghsync/connector}, {pkg: ghsync/job}]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
