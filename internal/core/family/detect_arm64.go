//go:build !purego

package family

func assembly() []Family { return []Family{ARM64} }
