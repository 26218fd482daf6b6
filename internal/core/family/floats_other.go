//go:build purego || !amd64

package family

func floatSpeed() FloatSpeed { return FastFloats }
