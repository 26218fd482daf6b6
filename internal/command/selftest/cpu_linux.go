package selftest

import (
	"os"
	"strings"
)

func cpuModel() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // without it, the model is unknown
	return modelIn(string(info))
}

// modelIn reads /proc/cpuinfo. On arm64 that has no name, but numbers for the maker and for each kind of core.
func modelIn(cpuinfo string) (model string) {
	for line := range strings.Lines(cpuinfo) {
		key, value, _ := strings.Cut(line, ":")
		switch key, value = strings.TrimSpace(key), strings.TrimSpace(value); key {
		case "model name":
			return value
		case "CPU implementer", "CPU part":
			if field := strings.TrimPrefix(key, "CPU ") + " " + value + " "; !strings.Contains(model, field) {
				model += field
			}
		}
	}
	return strings.TrimSpace(model)
}
