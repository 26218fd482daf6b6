name: Deep checks

on:
  schedule:
    - cron: "17 3 * * 0" # weekly
  workflow_dispatch:

permissions:
  contents: read

jobs:
  deep:
    strategy:
      fail-fast: false
      matrix:
        part: [mutants-amd64, mutants-arm64, mutants-go, sequences, fuzz, selftest, long, ifma]
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    steps:
      # The image has neither, and its user is root.
      - name: Install git and certificates
        run: |
          apt-get update -qq
          DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends ca-certificates git
      - uses: actions/checkout@v6
      # git refuses a checkout that another user owns.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
      - run: .ci/deep ${{ matrix.part }}
