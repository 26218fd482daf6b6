package floatmode

const (
	usual       = 0x1f80
	controlBits = 0xffc0
)

// Unusual lists the states that Go does not expect.
var Unusual = map[string]State{
	"downward": usual | 1<<13, "upward": usual | 2<<13, "toward zero": usual | 3<<13, "no subnormals": usual | 1<<15 | 1<<6,
}

func get() State
func set(s State)
