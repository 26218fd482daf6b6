package batch

import (
	"context"
	"fmt"

	"github.com/karat/karat"
)

// SharedFactors and Combine both need each modulus's cofactor: the product of all the others,
// modulo it.

// SharedFactors returns, for each modulus, its greatest common divisor with the product of all the
// others. For an RSA modulus that is 1 if it shares no prime with another, and the shared prime if
// it shares one. It is the modulus itself if that is repeated, or shares both its primes.
//
// It returns the errors of [NewTree]. An intermediate result can have twice the bits of the product
// of the moduli; if it would be longer than [karat.MaxBits], the error wraps [karat.ErrTooLarge].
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

// cofactors returns the cofactor of each modulus. At each step down the tree, it multiplies by the
// sibling and reduces by the node. That takes shorter numbers than the usual remainder tree, which
// reduces the whole product by the square of each node.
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

// Combine returns the number x, with 0 ≤ x < t.Product(), that is congruent to residues[i] modulo
// the i-th modulus for every i, by the Chinese remainder theorem. The residues need not be reduced.
//
// It returns an error if two moduli share a factor, if there is not one residue for each modulus,
// or if a residue is nil. An intermediate result can have twice the bits of the product; if it
// would be longer than [karat.MaxBits], the error wraps [karat.ErrTooLarge].
//
// The first call computes a modular inverse for each modulus, which the tree keeps. Later calls are
// several times as fast.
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
