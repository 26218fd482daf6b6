package karat

import (
	"flag"
	"fmt"
	"math"
	"os"
	"runtime"

	"github.com/karat/karat/internal/core/tuning"
)

var pricedFlag = flag.Bool("priced", false, "with -tune, ask the bench module's arm64 model for prices, in place of a clock")

// bisect returns a length from which the new method is priced lower, to within an eighth.
// A price is slow to get, so it tries about six lengths, where measure tries dozens.
func (c crossover) bisect() int {
	loses, wins := c.least-1, c.most
	for wins-loses > max(1, loses/8) {
		if n := max(loses+1, int(math.Sqrt(float64(loses*wins)))); c.pricedRatio(n) > 1 {
			wins = n
		} else {
			loses = n
		}
	}
	if wins == c.most && c.pricedRatio(wins) <= 1 {
		return tuning.Never
	}
	return wins
}

// pricedRatio returns the old method's modelled cycles over the new one's. The model
// records this thread between two calls of getppid, and answers on the standard input.
func (c crossover) pricedRatio(n int) float64 {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	work := c.work(n)
	price := func(threshold int) (cycles float64) {
		defer c.set(threshold)()
		work()
		runtime.Gosched() // so that the scheduler has no reason to ask for a turn
		os.Getppid()
		for range max(1, 1000/(n*n)) {
			work()
		}
		os.Getppid()
		fmt.Println("price?")
		if _, err := fmt.Scanln(&cycles); err != nil {
			panic(err)
		}
		return cycles
	}
	return price(tuning.Never) / price(n)
}
