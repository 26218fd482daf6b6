// Package leakcheck holds the evidence that karat's Residue takes constant time. It
// has only tests, which use the public API, and docs/constant-time.md describes them.
package leakcheck
