package limbtest

import (
	"reflect"
	"slices"
)

// StorageOf returns the limb slices inside what a pointer points to: one for a Nat, an Int or a
// Float, and two for a Rat. No method can give a number a chosen capacity on every platform.
func StorageOf(pointer reflect.Value) (storage []*[]uint64) {
	switch value := pointer.Elem(); {
	case value.Type() == reflect.TypeFor[[]uint64]():
		return []*[]uint64{(*[]uint64)(pointer.UnsafePointer())}
	case value.Kind() == reflect.Struct:
		for i := range value.NumField() {
			storage = append(storage, StorageOf(value.Field(i).Addr())...)
		}
	}
	return storage
}

// WithJunk returns a copy of x with the given capacity, or with none to spare if that is too small.
// The spare limbs hold junk.
func WithJunk(x []uint64, capacity int, junk uint64) []uint64 {
	all := slices.Repeat([]uint64{junk}, max(capacity, len(x)))
	return all[:copy(all, x):len(all)]
}
