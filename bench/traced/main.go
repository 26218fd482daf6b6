//go:build linux

// Command traced runs each row of the arm64 model once in each library, between
// two getppid calls, for an emulator to record. It names each stretch on a line first.
// Its argument is a pattern for rows, such as "Mul 4", or for stretches, such as "Mul 4 GMP".
package main

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>
#include <unistd.h>

enum { MUL, QUOREM, EXP, GCD };

static void repeat(int op, long n, mpz_ptr z, mpz_ptr r, mpz_ptr x, mpz_ptr y) {
	if (op == MUL) while (n--) mpz_mul(z, x, y);
	if (op == QUOREM) while (n--) mpz_tdiv_qr(z, r, x, y);
	if (op == EXP) while (n--) mpz_powm(z, x, y, r);
	if (op == GCD) while (n--) mpz_gcd(z, x, y);
}

static void stretch(int op, long n, mpz_ptr z, mpz_ptr r, mpz_ptr x, mpz_ptr y) {
	repeat(op, 1, z, r, x, y);
	getppid();
	repeat(op, n, z, r, x, y);
	getppid();
}
*/
import "C"

import (
	"fmt"
	"log"
	"math/big"
	"math/rand"
	"os"
	"regexp"
	"runtime"
	"syscall"
	"unsafe"

	"github.com/karat/karat"
)

// A row sets z from x and y, so many times. r is a remainder or a modulus.
type row struct {
	name    string
	op      C.int
	repeats int
	x, y, r *big.Int
}

func rows() (all []row) {
	random := rand.New(rand.NewSource(1))
	number := func(bits int) *big.Int {
		top := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
		x := new(big.Int).Rand(random, top)
		return x.Add(x, top)
	}
	none := new(big.Int)
	repeats := func(limbs int) int { return min(max(4000/(limbs*limbs), 1), 40) }
	for _, n := range []int{2, 4, 6, 8, 12, 16, 32, 64, 128, 400, 1024, 4096, 30000} {
		x := number(64 * n)
		all = append(all, row{fmt.Sprint("Mul ", n), C.MUL, repeats(n), x, number(64 * n), none},
			row{fmt.Sprint("Square ", n), C.MUL, repeats(n), x, x, none})
	}
	for _, n := range []int{2, 4, 7, 32, 400, 4096} {
		all = append(all, row{fmt.Sprint("QuoRem ", n), C.QUOREM, repeats(n), number(128 * n), number(64*n - 3), none})
	}
	for _, n := range []int{4, 32, 400} {
		all = append(all, row{fmt.Sprint("GCD ", n), C.GCD, 1, number(64 * n), number(64 * n), none})
	}
	for _, bits := range []int{128, 256, 384, 512, 576, 768, 1024, 2048} {
		m := number(bits)
		all = append(all, row{fmt.Sprint("Exp ", bits), C.EXP, 1, number(bits - 1), number(bits), m.SetBit(m, 0, 1)})
	}
	return all
}

type integer[T karat.Int | big.Int] interface {
	*T
	Bytes() []byte
	Exp(x, y, m *T) *T
	GCD(x, y, a, b *T) *T
	SetBytes(buf []byte) *T
	QuoRem(x, y, r *T) (*T, *T)
}

// inGo runs a row's stretch in karat or math/big, and returns z. A product is short enough
// for a generic call to show, so the caller brings that loop.
func inGo[T karat.Int | big.Int, I integer[T]](w row, multiply func(z, x, y *T, n int)) *big.Int {
	of := func(x *big.Int) *T { return I(new(T)).SetBytes(x.Bytes()) }
	z, x, y, r := I(new(T)), of(w.x), of(w.y), of(w.r)
	if w.x == w.y {
		y = x
	}
	repeat := func(n int) {
		if w.op == C.MUL {
			multiply(z, x, y, n)
			return
		}
		for range n {
			switch w.op {
			case C.QUOREM:
				z.QuoRem(x, y, r)
			case C.EXP:
				z.Exp(x, y, r)
			case C.GCD:
				z.GCD(nil, nil, x, y)
			}
		}
	}
	repeat(2)
	runtime.Gosched() // so that the scheduler has no reason to ask for a turn
	syscall.Getppid()
	repeat(w.repeats)
	syscall.Getppid()
	return new(big.Int).SetBytes(z.Bytes())
}

func inGMP(w row) *big.Int {
	of := func(x *big.Int) *C.__mpz_struct {
		z, words := new(C.__mpz_struct), append(x.Bits(), 0)
		C.mpz_init(z)
		C.mpz_import(z, C.size_t(len(words)), -1, 8, 0, 0, unsafe.Pointer(&words[0]))
		return z
	}
	z, x, y := of(new(big.Int)), of(w.x), of(w.y)
	if w.x == w.y {
		y = x
	}
	C.stretch(w.op, C.long(w.repeats), z, of(w.r), x, y)
	words := make([]big.Word, C.mpz_size(z)+1)
	C.mpz_export(unsafe.Pointer(&words[0]), nil, -1, 8, 0, 0, z)
	return new(big.Int).SetBits(words)
}

func main() {
	runtime.LockOSThread()
	karat.SetMaxThreads(1)
	wanted := regexp.MustCompile(os.Args[1])
	for _, w := range rows() {
		var first *big.Int
		for _, library := range []struct {
			name string
			run  func() *big.Int
		}{
			{"karat", func() *big.Int {
				return inGo(w, func(z, x, y *karat.Int, n int) {
					for range n {
						z.Mul(x, y)
					}
				})
			}},
			{"GMP", func() *big.Int { return inGMP(w) }},
			{"math/big", func() *big.Int {
				return inGo(w, func(z, x, y *big.Int, n int) {
					for range n {
						z.Mul(x, y)
					}
				})
			}},
		} {
			if name := w.name + " " + library.name; wanted.MatchString(w.name) || wanted.MatchString(name) {
				fmt.Println(name)
				if z := library.run(); first == nil {
					first = z
				} else if z.Cmp(first) != 0 {
					log.Fatal(name, " disagrees")
				}
			}
		}
	}
}
