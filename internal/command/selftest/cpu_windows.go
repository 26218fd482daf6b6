package selftest

import "golang.org/x/sys/windows/registry"

func cpuModel() string {
	key, err := registry.OpenKey(registry.LOCAL_MACHINE, `HARDWARE\DESCRIPTION\System\CentralProcessor\0`, registry.QUERY_VALUE)
	if err != nil {
		return ""
	}
	defer func() { _ = key.Close() }()                      // it is only read
	name, _, _ := key.GetStringValue("ProcessorNameString") // without it, the model is unknown
	return name
}
