// Package batch works on many moduli at once, in time that is nearly linear in their total length.
// It reduces one number by all of them ([Tree.Remainders]), rebuilds a number from its residues
// ([Tree.Combine]), and finds the factors that RSA keys share ([SharedFactors], also known as batch
// GCD). The algorithms are the product and remainder trees of Bernstein, "Fast multiplication and
// its applications".
//
// Each call uses as many goroutines as [karat.SetMaxThreads] allows, and no result depends on their
// number. Nothing here is constant-time. No call changes its arguments, and no result shares
// storage with them.
//
// # Memory
//
// For n moduli of S bytes in all, a tree keeps about (log₂ n + 2)·S bytes. A call needs up to about 35·S more
// while it runs. So [SharedFactors], which builds a tree, needs about 100 MB for 10,000 moduli of 2048 bits, and
// 1.1 GB for 100,000. The collector's usual headroom doubles that, unless GOMEMLIMIT bounds it.
package batch

import (
	"context"
	"fmt"
	"math/bits"
	"sync"

	"github.com/karat/karat"
)

// A Tree is a product tree: its leaves are the moduli, and each node above them is the product of
// its children. Make one with [NewTree]. Goroutines may share it. The zero value has no moduli.
type Tree struct {
	// levels[0] is the moduli, and the last level is their product alone. The lengths above the
	// first are powers of two, so that the two factors of a product have about as many moduli.
	levels []level

	// weights holds, for each modulus, the inverse of the product of the others. Only Combine needs it.
	weights    level
	weightsErr error
	weighing   sync.Once
}

// A level has one number for each node of the tree at some depth.
type level []karat.Int

// NewTree builds the product tree of the moduli, which it copies. They may repeat or share factors,
// and there may be none. It returns an error if a modulus is nil or not positive, and one that
// wraps [karat.ErrTooLarge] if their product would be longer than [karat.MaxBits].
func NewTree(moduli []*karat.Int) (*Tree, error) {
	leastBits := uint64(1)
	for i, m := range moduli {
		if m == nil || m.Sign() <= 0 {
			return nil, fmt.Errorf("batch: the modulus at index %d is not a positive number", i)
		}
		if leastBits += uint64(m.BitLen() - 1); leastBits > karat.MaxBits {
			return nil, fmt.Errorf("%w: the product of the moduli would pass %d bits", karat.ErrTooLarge, uint64(karat.MaxBits))
		}
	}
	t, below := new(Tree), make(level, len(moduli))
	for i, m := range moduli {
		below[i].Set(m)
	}
	for t.levels = []level{below}; len(below) > 1; t.levels = append(t.levels, below) {
		above, err := joinPairs(below, below, func(l karat.Limits, z *karat.Int, left int) error {
			return l.Mul(context.Background(), z, &below[left], &below[left+1])
		})
		if err != nil {
			return nil, err
		}
		below = above
	}
	return t, nil
}

// Product returns the product of the moduli, which is 1 if there are none.
func (t *Tree) Product() *karat.Int {
	if len(t.moduli()) == 0 {
		return karat.NewInt(1)
	}
	return new(karat.Int).Set(t.root())
}

// Remainders returns x modulo each of the moduli, in the order given to [NewTree]. As with
// [karat.Int.Mod], no remainder is negative.
func (t *Tree) Remainders(x *karat.Int) []*karat.Int {
	if len(t.moduli()) == 0 {
		return nil
	}
	// A remainder is no longer than its modulus, so nothing here can fail.
	rests, _ := t.descend(new(karat.Int).Mod(x, t.root()), func(l karat.Limits, z, above, node, _ *karat.Int) error {
		return l.QuoRem(context.Background(), nil, above, node, z)
	})
	return rests.pointers()
}

func (t *Tree) moduli() level {
	if len(t.levels) == 0 {
		return nil
	}
	return t.levels[0]
}

func (t *Tree) root() *karat.Int { return &t.levels[len(t.levels)-1][0] }

func (v level) pointers() []*karat.Int {
	all := make([]*karat.Int, len(v))
	for i := range v {
		all[i] = &v[i]
	}
	return all
}

// parentCount returns the number of nodes in the level above one that has n ≥ 2.
func parentCount(n int) int { return 1 << (bits.Len(uint(n-1)) - 1) }

// children returns the index of a node's first child, in the level below, which has n nodes. isPair
// says whether the next one is its child too.
func children(parent, n int) (left int, isPair bool) {
	start := func(i int) int { return int(uint64(i) * uint64(n) / uint64(parentCount(n))) }
	return start(parent), start(parent+1)-start(parent) == 2
}

// joinPairs goes one level up the tree: from a value for each of the nodes, it returns one for each
// parent. join computes the value for a parent of two. A parent of one shares its child's.
func joinPairs(nodes, values level, join func(l karat.Limits, z *karat.Int, left int) error) (level, error) {
	above := make(level, parentCount(len(nodes)))
	return above, forEach(len(above), nodes, func(l karat.Limits, parent int) error {
		left, isPair := children(parent, len(nodes))
		if !isPair {
			above[parent] = values[left]
			return nil
		}
		return join(l, &above[parent], left)
	})
}

// descend goes down the tree from a value for the root, and returns one for each modulus, of which
// there must be at least one. split computes a node's value from its parent's, and from the
// products at the node and at its sibling. An only child shares its parent's value.
func (t *Tree) descend(top *karat.Int, split func(l karat.Limits, z, above, node, sibling *karat.Int) error) (level, error) {
	values := level{*top}
	for depth := len(t.levels) - 2; depth >= 0; depth-- {
		nodes, above := t.levels[depth], values
		values = make(level, len(nodes))
		if err := forEach(2*len(above), nodes, func(l karat.Limits, i int) error {
			parent, side := i/2, i%2
			switch left, isPair := children(parent, len(nodes)); {
			case isPair:
				return split(l, &values[left+side], &above[parent], &nodes[left+side], &nodes[left+1-side])
			case side == 0:
				values[left] = above[parent]
			}
			return nil
		}); err != nil {
			return nil, err
		}
	}
	return values, nil
}
