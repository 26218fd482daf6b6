//go:build !race

package storage

const hasRaceDetector = false
