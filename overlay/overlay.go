// Package overlay is the part of "karat overlay" that a program links. The overlay
// imports it for you, and it has nothing to call. See docs/karat-go.md.
package overlay

import "github.com/karat/karat/internal/hooks"

func init() { hooks.Install() }
