package selftest

import "github.com/karat/karat"

// checkThreads takes work that is long enough to fork, on three threads, so that its parts are uneven.
// Every other area runs on one.
func checkThreads(r *runner) {
	defer karat.SetMaxThreads(karat.SetMaxThreads(3))
	for _, n := range r.at(1200) {
		r.checkLongGCD(3 * n)
		r.checkLongProduct(product, 40*n, n)
	}
	for _, n := range r.at(17_000) {
		r.checkDigits(r.uniform(n), 10)
		singleDivision(r, n)
	}
	for _, n := range r.at(140_000) {
		x, y := r.uniform(n), r.scrambled(n)
		r.checkKnown(product, numbers{y.times(x)}, x, y.value)
	}
}
