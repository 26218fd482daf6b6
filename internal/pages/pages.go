// Package pages has the system back fresh memory in bulk.
//
// The first touch of each small page is a fault, and the faults of a long product take several times
// as long as its arithmetic. Only Linux is asked. Elsewhere, and wherever it refuses, the pages come
// one at a time as usual.
package pages

// Least is the length from which a block is worth a call of the system.
const Least = 1 << 12

// Make returns n zero limbs, nearly all of which are about to be written.
func Make(n int) []uint64 {
	block := make([]uint64, n)
	if n >= Least {
		backNew(block)
	}
	return block
}

// Prepare says that all of z is about to be written. It changes no limb. If z is in use already,
// it costs a call of the system and up to 100 ns for each page. The memory may be a caller's own
// mapping, so its advice on huge pages stays as it is.
func Prepare(z []uint64) {
	if len(z) >= Least {
		populate(z)
	}
}
