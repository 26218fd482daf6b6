//go:build purego || !amd64

package family

const slowFloats = false
