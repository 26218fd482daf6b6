// Package early starts a goroutine for each hooked operation. Go initialises packages in the
// order of their import paths, as far as their imports allow, so this comes before karat.
package early

import (
	"fmt"
	"math/big"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// pause spaces the calls. Goroutines that never rest make the race detector miss some races.
const pause = 30 * time.Millisecond

var (
	digits = strings.Repeat("1234567", 600)
	prime  = new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 521), big.NewInt(1))
	x      = new(big.Int).Exp(big.NewInt(7), big.NewInt(400), nil)

	isInitialised atomic.Bool
	running       sync.WaitGroup
)

// long returns a Float that is too precise for the hooks of Float's methods.
func long() *big.Float { return new(big.Float).SetPrec(5000).SetInt(x) }

var operations = map[string]func(z *big.Int){
	"Sum":             func(z *big.Int) { z.Add(x, prime) },
	"Product":         func(z *big.Int) { z.Mul(x, prime) },
	"Division":        func(z *big.Int) { z.Quo(x, prime) },
	"Shift":           func(z *big.Int) { z.Lsh(x, 5) },
	"Power":           func(z *big.Int) { z.Exp(prime, big.NewInt(3), nil) },
	"Text":            func(z *big.Int) { z.SetBytes([]byte(x.String())) },
	"Rat":             func(z *big.Int) { z.Set(big.NewRat(6, 4).Num()) },
	"Float":           func(z *big.Int) { new(big.Float).Mul(big.NewFloat(2.5), big.NewFloat(7)).Int(z) },
	"Decimal, Digits": func(z *big.Int) { f, _ := new(big.Float).SetString("12.34"); z.SetBytes(f.Append(nil, 'g', -1)) },
	"Mul":             func(z *big.Int) { long().Mul(long(), long()).Int(z) },
	"Square":          func(z *big.Int) { f := long(); f.Mul(f, f).Int(z) },
	"QuoRem":          func(z *big.Int) { long().Quo(long(), long()).Int(z) },
	"Append":          func(z *big.Int) { z.SetBytes(x.Append(nil, 10)) },
	"SetString":       func(z *big.Int) { z.SetString(digits[:100], 10) },
	"UnmarshalText":   func(z *big.Int) { _ = z.UnmarshalText([]byte(digits[:100])) },
	"Extend":          func(z *big.Int) { _, _ = fmt.Sscan(digits, z) },
	"GCD":             func(z *big.Int) { new(big.Int).GCD(z, nil, x, prime) },
	"ModInverse":      func(z *big.Int) { z.ModInverse(x, prime) },
	"Jacobi":          func(z *big.Int) { z.SetInt64(int64(big.Jacobi(x, prime))) },
	"Sqrt":            func(z *big.Int) { z.Sqrt(x) },
	"Exp":             func(z *big.Int) { z.Exp(x, prime, prime) },
	"ModSqrt":         func(z *big.Int) { z.ModSqrt(x, prime) },
	"ProbablyPrime":   func(z *big.Int) { z.SetBytes(fmt.Append(nil, prime.ProbablyPrime(0))) },
	"MulRange":        func(z *big.Int) { z.MulRange(1, 50) },
	"Binomial":        func(z *big.Int) { z.Binomial(100, 50) },
}

func init() {
	for name, operation := range operations {
		want := new(big.Int)
		operation(want)
		running.Go(func() {
			for isLast := false; !isLast; time.Sleep(pause) {
				isLast = isInitialised.Load()
				got := new(big.Int)
				if operation(got); got.Cmp(want) != 0 {
					panic(name + " has changed its result")
				}
			}
		})
	}
	// Waiting for a signal would order the goroutines' reads before karat's writes, and hide a race.
	time.Sleep(8 * pause)
	if _, err := os.Stat(os.Getenv("KARAT_HOOK_LOG")); err == nil {
		panic("karat was initialised first")
	}
}

// Finish lets each goroutine make one more call, by which time the hooks are set.
func Finish() {
	isInitialised.Store(true)
	running.Wait()
}
