package apitest

import (
	"fmt"
	"time"
)

// MiddayTimezone returns a value for TIMEZONE in which the time is now between 12:00 and 13:00.
// A test that reads "today" from a server on the real clock uses it, so that the day cannot end during the test.
func MiddayTimezone() string {
	// The names of these zones count hours west of Greenwich.
	hoursWest := time.Now().UTC().Hour() - 12
	return fmt.Sprintf("Etc/GMT%+d", hoursWest)
}
