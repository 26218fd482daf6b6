package karat

import "embed"

// source is the code that "karat go" puts inside math/big, and the code that puts it there.
// It is declared here because go:embed cannot reach above its package. Only the command
// refers to it, through internal/command/source, so the linker leaves it out of other programs.
//
// The patterns leave out the test files, so that those stay out of users' vendor folders. A test of
// internal/command/source fails if they miss anything else.
//
//go:embed LICENSE *.s *[^t].go *[^s]t.go fast/fast.go
//go:embed internal/co*/*/*.s internal/co*/*/*[^t].go internal/co*/*/*[^s]t.go
//go:embed internal/co*/*/*[^e]st.go internal/co*/*/*[^t]est.go
//go:embed internal/hooks/*[^t].go internal/hooks/*[^s]t.go internal/hooks/bridge/bridge.go
//go:embed internal/command/patch/bigfiles internal/command/patch/testdata/probe
//nolint:unused // internal/command/source links to it
var source embed.FS
