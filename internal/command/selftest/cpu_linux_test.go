package selftest

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestModelIn(t *testing.T) {
	const core = "processor\t: 0\nCPU implementer\t: 0x41\nCPU part\t: "
	for cpuinfo, want := range map[string]string{
		"model\t\t: 1\nmodel name\t: Chip 9: Pro\n\nmodel name\t: Chip 9: Pro\n": "Chip 9: Pro",
		core + "0xd05\n\n" + core + "0xd05\n\n" + core + "0xd0b\n":               "implementer 0x41 part 0xd05 part 0xd0b",
		"": "",
	} {
		assert.Equal(t, want, modelIn(cpuinfo))
	}
}
