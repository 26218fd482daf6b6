package main

import (
	"fmt"
	"math/big"

	"github.com/karat/karat"
)

// inversesTable sets a constant-time inverse beside two that are not.
func inversesTable() table {
	t := table{name: "Residue.Inverse", peers: []string{gmpName, bigName}}
	least := map[int]floors{256: {0.4, 0.4}, 1024: {0.3, 0.3}, 2048: {0.35, 0.35}}
	for _, bits := range []int{256, 1024, 2048} {
		t.rows = append(t.rows, row{fmt.Sprint(bits, " bits"), least[bits], func() []contender {
			x, m := coprimePair(bits / 64)
			z, a, peers := new(karat.Residue), residueOf(powerOperands{x: x, m: m}), inversion.contenders(x, m, new(big.Int))
			return []contender{repeating(func() { z.Inverse(a) }, resultOf(z)), peers[1], peers[2]}
		}})
	}
	return t
}
