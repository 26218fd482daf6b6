package fft

// An engine is one set of kernels. All engines round at the same places, so they agree bit for bit.
//
// Points are stored as the bits of doubles, in alternate vectors of real parts and of imaginary parts. Lengths
// are in words, two for each point. Every kernel that rounds does so to nearest, whatever state the thread is
// in.
type engine struct {
	forward, inverse [8]pass // by radix

	// forwardLeaves takes the leaves of x to their values, and ignores y. mulLeaves does that, multiplies them
	// by the values in y, and goes back. squareLeaves multiplies them by themselves. Like a pass, they start
	// again after the last twiddles.
	forwardLeaves, mulLeaves, squareLeaves func(x, y, twiddles []uint64)

	// split fills a, eight points at a time, with digits of the number that starts one limb past
	// limbs. It first clears their imaginary parts, and then writes part words past their real parts.
	// It may read 32 bytes past the last digit.
	split func(a []uint64, limbs *uint64, part int, w *width)

	// join scales and rounds the points of a, which it overwrites. It adds up their real parts into
	// low and their imaginary parts into high, with signed carries in and out. It takes whole
	// runs, and may write one limb past each sum.
	join func(a []uint64, low, high *uint64, carries [2]int64, scale float64, w *width) [2]int64
}

// A pass takes the blocks that start within a, each of radix·stride words, and does span words of
// each of their parts. An even radix has twiddles for each block. An odd one takes one block, and has
// twiddles for each vector of a part. After the last twiddles, a pass goes back to the first.
type pass func(a []uint64, stride, span int, twiddles []uint64)

const (
	lanes      = 4 // of a vector
	leafPoints = 16

	// A run is a number of points whose digits fill whole limbs, at any width.
	runPoints = 64
)
