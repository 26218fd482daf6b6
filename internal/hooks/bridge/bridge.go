// Package bridge lets karat work on math/big's Ints. Packages fast and hooks both use it.
package bridge

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/karat/karat"
)

// Where a word has 64 bits karat's Int has the same layout as math/big's, and a cast is enough.
// Elsewhere a call copies its variables: at most five, for GCD.
const (
	alike    = bits.UintSize == 64
	maxViews = 5 * (64 - bits.UintSize) / 32
)

// A Call holds the views of one call's variables. Its zero value is ready. One
// variable gets one view, and nil gets nil, so karat sees the caller's aliasing.
type Call struct{ views [maxViews]view }

type view struct {
	of       *big.Int
	value    *karat.Int
	isResult bool
}

// Operand returns x as karat's type.
func (c *Call) Operand(x *big.Int) *karat.Int {
	if alike {
		return (*karat.Int)(unsafe.Pointer(x))
	}
	return c.copyOf(x, false)
}

// Result is Operand for a variable that the call may set.
func (c *Call) Result(z *big.Int) *karat.Int {
	if alike {
		return (*karat.Int)(unsafe.Pointer(z))
	}
	return c.copyOf(z, true)
}

func (c *Call) copyOf(x *big.Int, isResult bool) *karat.Int {
	if x == nil {
		return nil
	}
	free := c.views[:]
	for free[0].of != nil && free[0].of != x {
		free = free[1:]
	}
	v := &free[0]
	if v.of == nil {
		v.of, v.value = x, new(karat.Int).SetBig(x)
	}
	v.isResult = v.isResult || isResult
	return v.value
}

// Finish copies the results back to math/big's variables, on platforms where they were copied. It
// reuses their storage if that is large enough.
func (c *Call) Finish() {
	if !alike {
		for _, v := range c.views {
			if v.isResult {
				v.of.Set(v.value.Big())
			}
		}
	}
}
