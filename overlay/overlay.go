// Package overlay connects math/big to karat in a program that is built with the file from
// "karat overlay", which patches math/big through the go command's -overlay flag. That file adds
// the import of this package, so you need not import it, and it has nothing to call. See [karat
// go].
//
// [karat go]: https://github.com/karat/karat/blob/main/docs/karat-go.md
package overlay

import "github.com/karat/karat/internal/hooks"

func init() { hooks.Install() }
