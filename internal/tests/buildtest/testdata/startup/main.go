// Command startup uses math/big while karat is being initialised. Run it under -race.
package main

import "example/startup/early"

func main() { early.Finish() }
