package selftest

import "syscall"

func cpuModel() string {
	name, _ := syscall.Sysctl("machdep.cpu.brand_string") // without it, the model is unknown
	return name
}
