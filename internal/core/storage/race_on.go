//go:build race

package storage

// The race detector does not know that pinning orders the users of a carver.
const hasRaceDetector = true
