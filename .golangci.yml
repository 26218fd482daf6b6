version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - unconvert
    - unparam
  settings:
    staticcheck:
      # avo is written to be dot-imported, so that a generator reads as assembly.
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
