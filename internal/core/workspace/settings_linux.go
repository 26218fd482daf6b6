package workspace

import (
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"github.com/karat/karat/internal/core/options"
)

// Whether to request huge pages: the program's switches, and the system's settings.

// hugePagesWanted reports whether huge pages come on request only, and the program allows them.
func hugePagesWanted() bool {
	if switchedOff || !systemAllows() {
		return false
	}
	disabled, _, errno := syscall.RawSyscall6(syscall.SYS_PRCTL, prGetTHPDisable, 0, 0, 0, 0, 0)
	return errno == 0 && disabled == 0
}

// The environment is read at start-up, as the runtime reads disablethp. The program may clear it later.
var switchedOff = options.AtStartUp.NoHugePages || os.Getenv("KARAT_HUGEPAGES") == "off" || disabledIn(os.Getenv("GODEBUG"))

// disabledIn reads disablethp as the runtime does: the last number wins.
func disabledIn(godebug string) (disabled bool) {
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, ok := strings.CutPrefix(setting, "disablethp="); ok {
			if n, err := strconv.Atoi(value); err == nil {
				disabled = n != 0
			}
		}
	}
	return disabled
}

var systemAllows = sync.OnceValue(func() bool { return onRequestOnly("/sys/kernel/mm/transparent_hugepage") })

// onRequestOnly reports whether the settings in a sysfs folder give pages of 2 MiB on request, and
// pages of no size unasked. MADV_NOHUGEPAGE bars every size, so it would take from the heap what
// "always" gives it. From Linux 6.8 each size has a setting, which may inherit the global one.
func onRequestOnly(folder string) bool {
	global := chosenIn(readSetting(folder + "/enabled"))
	if global == "always" || strings.TrimSpace(readSetting(folder+"/hpage_pmd_size")) != strconv.Itoa(8*hugePage) {
		return false
	}
	names, listed := namesIn(folder)
	ours := global
	for _, name := range names {
		if !strings.HasPrefix(name, "hugepages-") {
			continue
		}
		// A size that serves only shared memory has no such file.
		setting := chosenIn(readSetting(folder + "/" + name + "/enabled"))
		if setting == "always" {
			return false
		}
		if name == "hugepages-2048kB" && setting != "inherit" {
			ours = setting
		}
	}
	return listed && ours == "madvise"
}

// chosenIn returns the word in brackets, as in "always [madvise] never".
func chosenIn(setting string) string {
	_, rest, _ := strings.Cut(setting, "[")
	word, _, _ := strings.Cut(rest, "]")
	return word
}

// readSetting returns a short file, or nothing. Package os would start the network poller for it.
func readSetting(path string) string {
	file, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer func() { _ = syscall.Close(file) }()
	var text [64]byte
	n, _ := syscall.Read(file, text[:])
	return string(text[:max(n, 0)])
}

// namesIn lists a folder, and reports whether it got to the end.
func namesIn(folder string) (names []string, listed bool) {
	file, err := syscall.Open(folder, syscall.O_RDONLY|syscall.O_DIRECTORY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	defer func() { _ = syscall.Close(file) }()
	for entries := make([]byte, 1024); ; {
		n, err := syscall.ReadDirent(file, entries)
		if n <= 0 {
			return names, err == nil
		}
		_, _, names = syscall.ParseDirent(entries[:n], -1, names)
	}
}
