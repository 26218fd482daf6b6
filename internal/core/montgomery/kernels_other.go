//go:build purego || !(amd64 || arm64)

package montgomery

import "github.com/karat/karat/internal/core/family"

// Go has no straight-line code.
func (*Engine) isStraight() bool                    { return false }
func (*Engine) mulStraight(_, _, _ []uint64)        { panic("montgomery: no straight-line code") }
func (*Engine) runStraight(_, _ []uint64, _ []Step) { panic("montgomery: no straight-line code") }

// DivideByR is the second half of Mul in Radix64, for a product t that the caller
// has taken. It overwrites t.
func (e *Engine) DivideByR(z, t []uint64) { e.reduceByRows(z, t) }

func (e *Engine) mul52(z, x, y, scratch []uint64) { e.mul52Generic(z, x, y, scratch) }

func product(_ family.Family, z, x, y []uint64) { productByRows(z, x, y) }

func lookup(_ family.Family, z, table []uint64, index uint64) { lookupGeneric(z, table, index) }
