package karat

import "embed"

// source is the code that "karat go" puts inside math/big, and the code that puts it there.
// It is declared here because go:embed cannot reach above its package. Only the command
// refers to it, through internal/source, so the linker leaves it out of other programs.
//
// The patterns pass over the tests, and over the folders apitest and asmgen, so that these stay
// out of users' vendor folders. A test of internal/source fails if they miss anything else.
//
//go:embed LICENSE *.s *[^t].go *[^s]t.go fast/fast.go
//go:embed internal/[^a]*/*.s internal/[^a]*/*[^t].go internal/[^a]*/*[^s]t.go
//go:embed internal/[^a]*/*[^e]st.go internal/[^a]*/*[^t]est.go
//go:embed internal/patch/inbig internal/patch/testdata/probe
//nolint:unused // internal/source links to it
var source embed.FS
