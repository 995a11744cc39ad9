package trial

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"cloudpc/internal/compshare"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/secret"
)

// longestTrial is more than all of a trial's limits together, with those of its clean-up.
const longestTrial = 3 * time.Hour

const nameTimeLayout = "20060102T150405Z"

// The name does not begin with "cloudpc-", so no installation takes the machine for an orphan of its own.
var machineName = regexp.MustCompile(`^trial-cloudpc-(\d{8}T\d{6}Z)-[0-9a-f]{8}$`)

// newName says when the trial began, because after a kill the name is all that is left of it.
func newName(now time.Time) string {
	return fmt.Sprintf("trial-cloudpc-%s-%s", now.UTC().Format(nameTimeLayout), secret.Token(4))
}

// IsAbandoned reports whether a machine is that of a trial which cannot be running any more.
func IsAbandoned(m lifecycle.Machine, now time.Time) bool {
	match := machineName.FindStringSubmatch(m.Name)
	if match == nil {
		return false
	}
	began, err := time.Parse(nameTimeLayout, match[1])
	return err == nil && now.Sub(began) > longestTrial
}

// CheckLeftovers returns an error that names the trials' machines, if there are any.
func CheckLeftovers(ctx context.Context, cloud *compshare.Client) error {
	listing, err := listMachines(ctx, cloud)
	if err != nil {
		return err
	}
	return leftoversIn(listing)
}

// listMachines fails only for the client's own zone. A plan's image may have led an earlier trial to another, but one
// that cannot be read is no reason to hold this one up.
func listMachines(ctx context.Context, cloud *compshare.Client) (map[string]lifecycle.Machine, error) {
	inZone, err := cloud.List(ctx)
	if err != nil {
		return nil, err
	}
	everywhere, _ := cloud.ListZones(ctx, nil, true)
	byID := map[string]lifecycle.Machine{}
	for _, m := range slices.Concat(inZone, everywhere) {
		byID[m.ID] = m
	}
	return byID, nil
}

func leftoversIn(listing map[string]lifecycle.Machine) error {
	var found []string
	for _, m := range listing {
		if machineName.MatchString(m.Name) {
			found = append(found, fmt.Sprintf("%s (%s, in %s, %s)", m.ID, m.Name, m.Zone, stateOf(m)))
		}
	}
	if len(found) == 0 {
		return nil
	}
	slices.Sort(found)
	return fmt.Errorf("a trial has left %s at the cloud", strings.Join(found, " and "))
}

// LeftoverRemedy says what to do about a machine that CheckLeftovers names.
const LeftoverRemedy = "Unless that trial is still running, stop and delete the machine in the CompShare console: it is being billed."
