package apiserver

import (
	"context"
	"sync"
	"time"

	"cloudpc/internal/disk/space"
	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/i18n"
	"cloudpc/store"
	"cloudpc/store/fleet"
)

// Health says that the API works. Commands are accepted without Temporal, and carried out when it is back.
type Health struct {
	Status   string      `json:"status" doc:"ok, degraded (commands are recorded, but something else is wrong) or down (the database cannot be read, or its disk is full)."`
	Version  string      `json:"version"`
	Database bool        `json:"database"`
	Temporal bool        `json:"temporal"`
	Cloud    bool        `json:"cloud" doc:"False while the sweep, which lists the fleet each minute, is failing or has not succeeded for five minutes."`
	Disk     space.Level `json:"disk" doc:"That of DATA_DIR. Always ok from a process that is only an API, which writes nothing there."`
	Billing  bool        `json:"billing" doc:"False while a minute has been uncharged for two minutes."`
	Stops    bool        `json:"stops" doc:"False while a stop has waited two minutes for a worker, or been refused by the cloud for so long."`

	OldestUnchargedSeconds       int64 `json:"oldest_uncharged_seconds"`
	OldestUndeliveredStopSeconds int64 `json:"oldest_undelivered_stop_seconds" doc:"The longest that the stop of a machine has been due for its next call to the cloud, or in error because the cloud does not take it."`

	Gateways gatewayStates `json:"gateways" doc:"As their latest calls went. They never change the status, since one that has failed is not tried again until the next order."`

	Problems []string `json:"problems" doc:"Why the status is not ok, in words."`
}

type gatewayStates struct {
	WeChat gatewayState `json:"wechat"`
	Alipay gatewayState `json:"alipay"`
}

type gatewayState string

const (
	gatewayOff     gatewayState = "off"
	gatewayOK      gatewayState = "ok"
	gatewayFailing gatewayState = "failing"
	gatewayUnknown gatewayState = "unknown"
)

// Values lists the states.
func (gatewayState) Values() []string {
	return []string{string(gatewayOff), string(gatewayOK), string(gatewayFailing), string(gatewayUnknown)}
}

const probeTimeout = 3 * time.Second

var (
	databaseProblem = i18n.T("数据库无响应", "The database does not answer")
	temporalProblem = i18n.T("Temporal 无响应", "Temporal does not answer")
	cloudProblem    = i18n.T("对云端的巡检失败或未运行", "The sweep of the cloud fails, or does not run")
	billingProblem  = i18n.T("计费已停滞", "Minutes are not being charged")
	stopsProblem    = i18n.T("关机指令未能送达云端，或被云端拒绝", "Stops do not reach the cloud, or it refuses them")
	diskProblems    = map[space.Level]i18n.Text{
		space.Full:       i18n.T("DATA_DIR 所在的磁盘已满", "The disk of DATA_DIR is full"),
		space.Unwritable: i18n.T("DATA_DIR 所在的磁盘无法写入", "The disk of DATA_DIR cannot be written"),
	}
)

// health answers 503 only if a stop could not be recorded. A load balancer may route on it, and an API that it takes
// away for any other fault would leave customers paying for PCs that they cannot stop.
func health(c *call, _ none) (Health, error) {
	ctx, cancel := context.WithTimeout(c.ctx, probeTimeout)
	defer cancel()
	temporal := make(chan error, 1)
	go func() { temporal <- c.PingTemporal(ctx) }()
	h := c.readHealth(ctx)
	h.Temporal = <-temporal == nil
	h.Problems = h.problems(c.lang)
	switch {
	case c.blocksDatabase(h.Disk):
		h.Status = "down"
		return h, unavailable(diskProblems[h.Disk], h)
	case !h.Database:
		h.Status = "down"
		return h, unavailable(databaseProblem, h)
	case len(h.Problems) > 0:
		h.Status = "degraded"
	default:
		h.Status = "ok"
	}
	return h, nil
}

// readHealth fills in what the disk and SQL can tell.
func (s *Server) readHealth(ctx context.Context) Health {
	h := Health{Version: s.Version, Disk: s.diskLevel()}
	h.Gateways = gatewayStates{WeChat: s.readGateway(ctx, gateway.WeChat), Alipay: s.readGateway(ctx, gateway.Alipay)}
	if err := s.Store.Ping(ctx); err != nil {
		return h
	}
	sweeping, err := s.Store.Sweeping(ctx)
	if err != nil {
		return h
	}
	progress, err := s.progress.read(ctx, s.Store)
	if err != nil {
		return h
	}
	h.Database = true
	h.Cloud = sweeping
	h.Billing = !progress.BillingStalled
	h.Stops = !progress.StopsStalled
	h.OldestUnchargedSeconds = int64(progress.OldestUncharged.Seconds())
	h.OldestUndeliveredStopSeconds = int64(progress.OldestUndeliveredStop.Seconds())
	return h
}

// readGateway reads what the calls of every process have recorded, so that asking for health costs no call to a gateway.
func (s *Server) readGateway(ctx context.Context, method gateway.Method) gatewayState {
	if s.Gateways[method] == nil {
		return gatewayOff
	}
	failing, err := s.Store.GatewayIsFailing(ctx, method)
	switch {
	case err != nil:
		return gatewayUnknown
	case failing:
		return gatewayFailing
	}
	return gatewayOK
}

func (h Health) problems(lang i18n.Lang) []string {
	problems := []string{}
	note := func(wrong bool, problem i18n.Text) {
		if wrong {
			problems = append(problems, problem.In(lang))
		}
	}
	note(!h.Disk.TakesWrites(), diskProblems[h.Disk])
	note(!h.Database, databaseProblem)
	note(!h.Temporal, temporalProblem)
	// Without the database, nothing is known of the rest.
	note(h.Database && !h.Cloud, cloudProblem)
	note(h.Database && !h.Billing, billingProblem)
	note(h.Database && !h.Stops, stopsProblem)
	return problems
}

// ready fails only if a stop could not be recorded.
func ready(c *call, _ none) (none, error) {
	level := c.diskLevel()
	if c.blocksDatabase(level) {
		return none{}, unavailable(diskProblems[level], nil)
	}
	ctx, cancel := context.WithTimeout(c.ctx, probeTimeout)
	defer cancel()
	return none{}, c.Store.Ping(ctx)
}

func (s *Server) diskLevel() space.Level {
	if s.DiskLevel == nil {
		return space.OK
	}
	return s.DiskLevel()
}

// blocksDatabase reports whether DATA_DIR at this level keeps SQL from being written, which holds only for SQLite.
func (s *Server) blocksDatabase(level space.Level) bool {
	return !level.TakesWrites() && s.Config.DatabaseURL == ""
}

func unavailable(problem i18n.Text, data any) error {
	down := *fault.Unavailable
	down.Message = problem
	down.Data = data
	return &down
}

// recentProgress keeps a reading for a second, because anyone may ask for it and it reads every open session.
type recentProgress struct {
	mu       sync.Mutex
	progress fleet.Progress
	readAt   time.Time
}

func (r *recentProgress) read(ctx context.Context, from *store.Store) (fleet.Progress, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(r.readAt) < time.Second {
		return r.progress, nil
	}
	progress, err := from.Progress(ctx)
	if err != nil {
		return fleet.Progress{}, err
	}
	r.progress = progress
	r.readAt = time.Now()
	return progress, nil
}
