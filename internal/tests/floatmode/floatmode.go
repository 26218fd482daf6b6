// Package floatmode sets a thread's floating-point state, as a C library or a host
// program might. Only tests use it.
package floatmode

// A State is the control bits of MXCSR or of FPCR.
type State uint64

// Get returns the state of this thread.
func Get() State { return get() & controlBits }

// Set changes the state of this thread. It must be locked to its goroutine.
func Set(s State) { set(s) }
