// Package buildtest uses "karat go", "karat try" and the overlay as a user does, with the go
// command that is on the PATH. Its tests need bash, and run with the flag -builds.
package buildtest
