package hooks

import (
	"math/big"
	"unsafe"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/storage"
)

// The hooks for whole methods of Int, which is how short numbers gain. They are only for platforms
// whose words have 64 bits, where a cast is enough. Under "karat go" they inline into math/big.

type Word = big.Word

func own(x *Int) *karat.Int { return (*karat.Int)(unsafe.Pointer(x)) }

// NewWords returns an empty slice with room for a new result of n words.
func NewWords(n int) []Word {
	limbs := storage.New(n, 0)
	return (*(*[]Word)(unsafe.Pointer(&limbs)))[:0]
}

// forward calls a method with two operands. The compiler counts the call of a parameter as cheap,
// so its callers inline, and the method can then be inlined too. forward itself must inline, or
// the operands would escape.
func forward(method func(z, x, y *karat.Int) *karat.Int, z, x, y *Int) {
	method(own(z), own(x), own(y))
}

func Add(z, x, y *Int)     { watch("Sum"); forward((*karat.Int).Add, z, x, y) }
func Sub(z, x, y *Int)     { watch("Sum"); forward((*karat.Int).Sub, z, x, y) }
func Product(z, x, y *Int) { watch("Product"); forward((*karat.Int).Mul, z, x, y) }
func Quo(z, x, y *Int)     { watch("Division"); forward((*karat.Int).Quo, z, x, y) }
func Rem(z, x, y *Int)     { watch("Division"); forward((*karat.Int).Rem, z, x, y) }
func Div(z, x, y *Int)     { watch("Division"); forward((*karat.Int).Div, z, x, y) }
func Mod(z, x, y *Int)     { watch("Division"); forward((*karat.Int).Mod, z, x, y) }

func forwardPair(method func(z, x, y, r *karat.Int) (_, _ *karat.Int), z, x, y, r *Int) {
	method(own(z), own(x), own(y), own(r))
}

func QuoAndRem(z, x, y, r *Int) { watch("Division"); forwardPair((*karat.Int).QuoRem, z, x, y, r) }
func DivAndMod(z, x, y, m *Int) { watch("Division"); forwardPair((*karat.Int).DivMod, z, x, y, m) }

func forwardShift(method func(z, x *karat.Int, n uint) *karat.Int, z, x *Int, n uint) {
	method(own(z), own(x), n)
}

func Lsh(z, x *Int, n uint) { watch("Shift"); forwardShift((*karat.Int).Lsh, z, x, n) }
func Rsh(z, x *Int, n uint) { watch("Shift"); forwardShift((*karat.Int).Rsh, z, x, n) }

func Text(x *Int, base int) string {
	watch("Text")
	return own(x).Text(base)
}

// Power sets z = x^n.
func Power(z, x *Int, n uint) {
	watch("Power")
	own(z).Exp(own(x), karat.NewInt(int64(n)), nil)
}
