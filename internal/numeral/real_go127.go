//go:build go1.27

package numeral

// risesPastAnEnd says that the shortest digits may be rounded up after those of the upper bound
// have ended, as they may in math/big from Go 1.27.
const risesPastAnEnd = true
