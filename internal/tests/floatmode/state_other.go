//go:build !amd64 && !arm64

package floatmode

const controlBits = 0

// Unusual is empty where this package cannot set a state.
var Unusual map[string]State

func get() State { return 0 }
func set(State)  {}
