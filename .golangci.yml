version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nilerr, revive, unconvert]
  settings:
    gocritic:
      disable-all: true
      enabled-checks: [initClause]
    errcheck:
      # These write to a bufio.Writer or a strings.Builder, or are messages on standard error.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [netsynth]
