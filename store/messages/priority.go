package messages

// priority orders the queue, lowest first. The values are stored.
type priority int64

const (
	alertPriority priority = iota
	warningPriority
	routinePriority
	broadcastPriority
)

// warningKinds are the notices that a customer's money, running session or disk is about to go, or has gone.
var warningKinds = map[string]bool{
	"low_balance":        true,
	"time_low":           true,
	"stop_soon":          true,
	"maybe_idle":         true,
	"long_session":       true,
	"stopped_no_funds":   true,
	"reclaim":            true,
	"machine_gone":       true,
	"force_deleted":      true,
	"deleted_by_manager": true,
	"team_time_low":      true,
	"team_no_funds":      true,
	"team_cap_reached":   true,
	"team_reclaim":       true,
	"unused_warning":     true,
	"unused_deleted":     true,
}

// massKinds are sent to one person at a time, but may go to thousands at once. So their letters wait behind others, and
// the webhook, at which each would be a workflow, gets a summary instead.
var massKinds = map[string]bool{"price_lowered": true, "team_price_lowered": true}

func priorityOf(notice Template) priority {
	if massKinds[notice.Kind] {
		return broadcastPriority
	}
	if warningKinds[notice.Kind] {
		return warningPriority
	}
	return routinePriority
}
