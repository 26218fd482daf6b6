package floatmode

const controlBits = 0xffffffff

// Unusual lists the states that Go does not expect.
var Unusual = map[string]State{"upward": 1 << 22, "downward": 2 << 22, "toward zero": 3 << 22, "no subnormals": 1 << 24}

func get() State
func set(s State)
