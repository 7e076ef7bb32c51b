//go:build !race

package oztest

const raceDetector = false
