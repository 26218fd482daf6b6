//go:build !purego

package family

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWhichCoresAreSlowWithFloats(t *testing.T) {
	for name, core := range map[string]struct {
		signature, features uint32
		slow                bool
	}{
		"Broadwell": {0x406f1, 0, true}, "Skylake": {0x506e3, 0, true}, "Alder Lake": {0x90672, 1 << 8, false},
		"Zen": {0x800f11, 0, true}, "Zen+": {0x810f81, 0, true}, "Dhyana": {0x900f01, 0, true},
		"Zen 2": {0x830f10, 0, true}, "Zen 3": {0xa00f11, 0, false}, "Zen 5": {0xb00f21, 1 << 8, false},
	} {
		assert.Equal(t, core.slow, isSlowWithFloats(core.signature, core.features), name)
	}
}
