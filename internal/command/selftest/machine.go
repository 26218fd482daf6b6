package selftest

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sys/cpu"

	"github.com/karat/karat/internal/command/patch"
	"github.com/karat/karat/internal/command/source"
	"github.com/karat/karat/internal/core/family"
)

// describeMachine returns the lines that a reader of a bug report needs to repeat the run.
func describeMachine() string {
	kernels := family.Best().String()
	if family.Best() >= family.ADX { // the speed chooses among thresholds
		kernels += ", tuned for " + [...]string{"slow", "middling", "fast"}[family.SpeedInDoubles()] + " floating point"
	}
	return fmt.Sprintf("karat:    %s\ngo:       %s for %s/%s\ncpu:      %s, with %d threads\nfeatures: %s\nsettings: %s\nkernels:  %s\n",
		source.Identity(), runtime.Version(), runtime.GOOS, runtime.GOARCH, cmp.Or(strings.TrimSpace(cpuModel()), "unknown"), runtime.NumCPU(),
		listOrNone(features()), listOrNone(settings()), kernels)
}

func listOrNone(items []string) string { return cmp.Or(strings.Join(items, " "), "none") }

// features lists those of the CPU by which a family is chosen, less any that GODEBUG has switched off.
func features() (names []string) {
	x := &cpu.X86
	for _, feature := range []struct {
		name string
		has  bool
	}{
		{"adx", x.HasADX}, {"bmi2", x.HasBMI2}, {"avx", x.HasAVX}, {"avx2", x.HasAVX2}, {"fma", x.HasFMA},
		{"avx512f", x.HasAVX512F}, {"avx512bw", x.HasAVX512BW}, {"avx512dq", x.HasAVX512DQ}, {"avx512vl", x.HasAVX512VL},
		{"avx512ifma", x.HasAVX512IFMA}, {"avx512vbmi", x.HasAVX512VBMI},
		{"neon", runtime.GOARCH == "arm64"},
	} {
		if feature.has {
			names = append(names, feature.name)
		}
	}
	return names
}

// settings lists the variables and build settings that can change karat's kernels, threads or memory.
func settings() (set []string) {
	for _, name := range []string{"KARAT_OPTIONS", "KARAT_HUGEPAGES", "GODEBUG", "GOMAXPROCS"} {
		if value := os.Getenv(name); value != "" {
			set = append(set, name+"="+value)
		}
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, s := range build.Settings {
			if slices.Contains([]string{"-tags", "-race", "GOEXPERIMENT", "GOAMD64", "GOARM64", "GOARM", "GO386"}, s.Key) {
				set = append(set, s.Key+"="+s.Value)
			}
		}
	}
	return set
}

// oracle says whether this program's math/big is Go's own, by the mark that "karat verify" reads.
var oracle = sync.OnceValues(func() (description string, mayBeOwn bool) {
	var program []byte
	path, err := os.Executable()
	if err == nil {
		program, err = os.ReadFile(path)
	}
	if err != nil {
		return "presumed to be Go's own, as this program cannot read its file", true
	}
	if build, err := patch.Verify(program); err == nil {
		return "runs on karat, through " + build.Route + ", so it is no independent check", false
	}
	return "Go's own", true
})
