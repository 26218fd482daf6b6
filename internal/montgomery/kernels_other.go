//go:build purego || !amd64

package montgomery

import "github.com/karat/karat/internal/family"

func (*Engine) isStraight() bool                              { return false }
func (*Engine) squareStraight(_, _ []uint64, _ uint64) uint64 { return 0 }

func (e *Engine) mul64(z, x, y, scratch []uint64) {
	n := len(e.m)
	productByRows(e.family, scratch[:2*n], x[:n], y[:n])
	e.reduceByRows(z, scratch)
}

func (e *Engine) mul52(z, x, y, scratch []uint64) { e.mul52Generic(z, x, y, scratch) }

func product(f family.Family, z, x, y []uint64) { productByRows(f, z, x, y) }

func lookup(_ family.Family, z, table []uint64, index uint64) { lookupGeneric(z, table, index) }
