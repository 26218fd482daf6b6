package batch

import (
	"context"
	"fmt"

	"github.com/karat/karat"
)

// Both jobs here need each modulus's cofactor: the product of all the others, modulo it.

// SharedFactors returns the greatest common divisor of each modulus with the product of all the others. That
// is 1 for a sound RSA modulus, and a prime for one that shares just that. It is the modulus itself
// if that repeats, or shares both its primes. The errors are those of [NewTree]. A step can have up to twice
// the bits of the product, and fails likewise if those pass [karat.MaxBits].
func SharedFactors(moduli []*karat.Int) ([]*karat.Int, error) {
	t, err := NewTree(moduli)
	if err != nil || len(moduli) == 0 {
		return nil, err
	}
	cofactors, err := t.cofactors()
	if err != nil {
		return nil, err
	}
	factors, leaves := make(level, len(moduli)), t.moduli()
	if err := forEach(len(leaves), leaves, func(l karat.Limits, i int) error {
		return l.GCD(context.Background(), &factors[i], nil, nil, &cofactors[i], &leaves[i])
	}); err != nil {
		return nil, err
	}
	return factors.pointers(), nil
}

// cofactors multiplies by the sibling at each step down. That takes shorter numbers than the usual tree of
// the product modulo each square.
func (t *Tree) cofactors() (level, error) {
	return t.descend(karat.NewInt(1), func(l karat.Limits, z, above, node, sibling *karat.Int) error {
		return mulMod(l, z, above, sibling, node)
	})
}

// mulMod sets z to the remainder of x·y by m, which has the sign of x·y.
func mulMod(l karat.Limits, z, x, y, m *karat.Int) error {
	var product karat.Int
	if err := l.Mul(context.Background(), &product, x, y); err != nil {
		return err
	}
	return l.QuoRem(context.Background(), nil, &product, m, z)
}

// Combine returns the x in [0, [Tree.Product]) that has the given residues, one for each modulus, by the Chinese
// remainder theorem. A residue may be any integer. It returns an error if two moduli share a factor, if
// the count is wrong, or if a residue is nil. It can fail near [karat.MaxBits], as [SharedFactors] can.
//
// The first call finds an inverse for each modulus, which the tree keeps. Later calls are several times as quick.
func (t *Tree) Combine(residues []*karat.Int) (*karat.Int, error) {
	moduli := t.moduli()
	if len(residues) != len(moduli) {
		return nil, fmt.Errorf("batch: %d residues for %d moduli", len(residues), len(moduli))
	}
	for i, r := range residues {
		if r == nil {
			return nil, fmt.Errorf("batch: the residue at index %d is nil", i)
		}
	}
	if len(moduli) == 0 {
		return new(karat.Int), nil
	}
	if t.weighing.Do(func() { t.weights, t.weightsErr = t.findWeights() }); t.weightsErr != nil {
		return nil, t.weightsErr
	}

	// x is the sum of residue·weight·product/modulus. Each node has that sum over its own moduli.
	sums := make(level, len(moduli))
	err := forEach(len(moduli), moduli, func(l karat.Limits, i int) error {
		return mulMod(l, &sums[i], residues[i], &t.weights[i], &moduli[i])
	})
	for depth := 0; err == nil && len(sums) > 1; depth++ {
		nodes, below := t.levels[depth], sums
		sums, err = joinPairs(nodes, below, func(l karat.Limits, z *karat.Int, left int) error {
			return crossSum(l, z, below[left:], nodes[left:])
		})
	}
	if err != nil {
		return nil, err
	}
	return new(karat.Int).Mod(&sums[0], t.root()), nil
}

// crossSum sets z = a[0]·b[1] + a[1]·b[0].
func crossSum(l karat.Limits, z *karat.Int, a, b level) error {
	var other karat.Int
	l.MaxBits = karat.MaxBits - 1 // so that the sum fits
	if err := l.Mul(context.Background(), z, &a[0], &b[1]); err != nil {
		return err
	}
	if err := l.Mul(context.Background(), &other, &a[1], &b[0]); err != nil {
		return err
	}
	z.Add(z, &other)
	return nil
}

func (t *Tree) findWeights() (level, error) {
	weights, err := t.cofactors()
	if err != nil {
		return nil, err
	}
	moduli := t.moduli()
	return weights, forEach(len(moduli), moduli, func(l karat.Limits, i int) error {
		var common karat.Int
		if err := l.GCD(context.Background(), &common, &weights[i], nil, &weights[i], &moduli[i]); err != nil {
			return err
		}
		if common.BitLen() > 1 {
			return fmt.Errorf("batch: the modulus at index %d shares a factor with another", i)
		}
		return nil
	})
}
