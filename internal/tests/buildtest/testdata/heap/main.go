// Command heap prints the live bytes for each result that it keeps, when it keeps all or one in a hundred.
package main

import (
	"fmt"
	"math/big"
	"runtime"
	"testing"
)

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // which empties the pools
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func report[T any](name string, bits uint, result func() *T) {
	for _, every := range []int{1, 100} {
		kept, before := make([]*T, 2000), liveBytes()
		for i := range every * len(kept) {
			kept[i/every] = result()
		}
		fmt.Printf("%q %.1f\n", fmt.Sprint(name, " of ", bits, " bits, 1 in ", every), (liveBytes()-before)/float64(len(kept)))
		runtime.KeepAlive(kept)
	}
}

func main() {
	number := func(bits uint) *big.Int {
		return new(big.Int).Add(new(big.Int).Lsh(big.NewInt(1), bits), big.NewInt(7))
	}
	z, factor, prime := number(200), number(250), number(253)
	fmt.Println("allocations in place:", testing.AllocsPerRun(100, func() { z.Mul(z, factor).Mod(z, prime).Mul(z, z).Mod(z, prime) }))

	for _, bits := range []uint{20, 100, 150, 250, 500} {
		x, y := number(bits), number(bits-9)
		fraction, real := new(big.Rat).SetFrac(x, y), new(big.Float).SetInt(x)
		for _, m := range []struct {
			name   string
			method func(z, x, y *big.Int) *big.Int
		}{{"Add", (*big.Int).Add}, {"Sub", (*big.Int).Sub}, {"Mul", (*big.Int).Mul}, {"Quo", (*big.Int).Quo}, {"Mod", (*big.Int).Mod}} {
			report(m.name, bits, func() *big.Int { return m.method(new(big.Int), x, y) })
			report(m.name+" in place", bits, func() *big.Int { z := new(big.Int).Set(x); return m.method(z, z, y) })
		}
		report("Rsh", bits, func() *big.Int { return new(big.Int).Rsh(x, 3) })
		report("Rat.SetFrac", bits, func() *big.Rat { return new(big.Rat).SetFrac(x, y) })
		report("Rat.Add", bits, func() *big.Rat { return new(big.Rat).Add(fraction, fraction) })
		nearby, ratio := new(big.Float).SetInt(new(big.Int).Add(x, y)), new(big.Rat).SetFrac(y, x)
		report("Float.Sub", bits, func() *big.Float { return new(big.Float).Sub(nearby, real) })
		report("Float.Sub in place", bits, func() *big.Float { z := new(big.Float).Set(nearby); return z.Sub(z, real) })
		report("Rat.Sub in place", bits, func() *big.Rat { z := new(big.Rat).Set(fraction); return z.Sub(z, ratio) })
		report("Float.Mul", bits, func() *big.Float { return new(big.Float).Mul(real, real) })
	}
}
