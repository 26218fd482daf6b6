name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    container:
      # The arm64 traces need a QEMU that loads plugins of version 1, as Debian 12's does.
      image: debian:12
      # The amd64 traces single-step a child process.
      options: --cap-add=SYS_PTRACE
    timeout-minutes: 75 # a run can take 45
    steps:
      # The image has neither, and its user is root.
      - name: Install git and certificates
        run: |
          apt-get update -qq
          DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends ca-certificates git
      - uses: actions/checkout@v6
      # go build runs git, which refuses a checkout that another user owns.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
          cache-dependency-path: "**/go.sum"
      - run: .ci/run

  arm64:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04-arm, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 25
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
      - run: test "$(go env GOARCH)" = arm64
      - run: go test ./...
      - run: go test -short -race ./...
      - run: go test -short -tags purego ./...
      - name: karat go
        run: |
          go run ./cmd/karat go build -o factorial.exe ./examples/factorial
          go run ./cmd/karat verify factorial.exe
      # The last two depend on a shared machine's clock, so they only inform.
      - name: Constant time, by timing
        run: go test -v -run Welch ./internal/tests/leakcheck -welch 1s
        continue-on-error: true
      - name: Thresholds, and times beside math/big
        run: go test -run Tune -tune -bench . -benchtime 200ms
        continue-on-error: true

  native:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm]
        go: ["1.24"] # the oldest that go.mod accepts
        include:
          - os: windows-latest
            go: "1.26"
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version: ${{ matrix.go }}
      - run: go test ./...
      - name: karat go
        if: matrix.go != '1.24'
        run: |
          go run ./cmd/karat go build -o factorial.exe ./examples/factorial
          go run ./cmd/karat verify factorial.exe
