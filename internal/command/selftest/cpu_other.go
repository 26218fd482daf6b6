//go:build !linux && !darwin && !windows

package selftest

func cpuModel() string { return "" }
