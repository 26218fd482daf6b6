//go:build !go1.27

package numeral

// risesPastAnEnd is explained in real_go127.go.
const risesPastAnEnd = false
