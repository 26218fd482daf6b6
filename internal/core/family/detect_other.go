//go:build purego || !(amd64 || arm64)

package family

func assembly() []Family { return nil }
