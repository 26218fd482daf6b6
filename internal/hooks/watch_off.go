//go:build !karat_watch_hooks

package hooks

func watched[Func any](_ string, do Func, from int32) (Func, int32) { return do, from }
