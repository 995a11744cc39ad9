package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"cloudpc/internal/config"
	"cloudpc/internal/notify"
	"cloudpc/store"
	"cloudpc/store/accounts"
	"cloudpc/store/messages"
)

const (
	// mailConnections is the most that Microsoft lets one mailbox have.
	mailConnections = 3
	// outboxPoll is how often a sender looks for what any process has queued.
	outboxPoll = 250 * time.Millisecond
	// outboxRetry is how long a sender waits after the database has failed it.
	outboxRetry = 2 * time.Second
	// sendGrace is how long a shutdown lets an attempt go on, since one that is cut short may arrive twice.
	sendGrace = 3 * time.Second
)

// sender sends what is queued for one mail server or robot. It runs beside Temporal, because the queue and its pace
// are in SQL, and a workflow for each waiting letter would take from billing.
type sender struct {
	store *store.Store
	route messages.Route
	send  func(context.Context, []messages.Delivery) error
}

// sendOutbox runs the senders until ctx ends. A channel that is no longer set up has one too, to end what was queued.
func sendOutbox(ctx context.Context, s *store.Store, cfg *config.Config) {
	var running sync.WaitGroup
	running.Go(func() { newMailSender(s, cfg.SMTP, cfg.Payments.PublicURL).run(ctx) })
	for _, robot := range newRobotSenders(s, cfg) {
		running.Go(func() { robot.run(ctx) })
	}
	running.Wait()
}

func newMailSender(s *store.Store, smtp config.SMTP, siteURL string) *sender {
	gap := time.Minute / time.Duration(cmp.Or(smtp.PerMinute, config.DefaultMailPerMinute))
	mail := func(ctx context.Context, delivery messages.Delivery) error {
		own, err := s.Brand(ctx)
		if err != nil {
			return fmt.Errorf("reading the brand: %w", err)
		}
		letter := messagesOf([]messages.Delivery{delivery})[0]
		letter.Letterhead = notify.Letterhead{Brand: own, SiteURL: siteURL}
		return notify.Mail(ctx, smtp, delivery.Recipient, letter)
	}
	return &sender{
		store: s,
		route: messages.Route{Channels: []messages.Channel{messages.Mail}, Gap: gap, Connections: mailConnections},
		send: func(ctx context.Context, letters []messages.Delivery) error {
			if letters[0].Kind == accounts.ResetLetterKind {
				return mailResetLetter(ctx, s, letters[0], mail)
			}
			return mail(ctx, letters[0])
		},
	}
}

// newRobotSenders gives a robot that gets both alerts and notices one sender, because it has one limit.
func newRobotSenders(s *store.Store, cfg *config.Config) []*sender {
	if cfg.AlertWebhook.URL == cfg.NoticeWebhook.URL && cfg.AlertWebhook.IsRobot() == cfg.NoticeWebhook.IsRobot() {
		return []*sender{newRobotSender(s, cfg.AlertWebhook, messages.AlertWebhook, messages.NoticeWebhook)}
	}
	return []*sender{
		newRobotSender(s, cfg.AlertWebhook, messages.AlertWebhook),
		newRobotSender(s, cfg.NoticeWebhook, messages.NoticeWebhook),
	}
}

func newRobotSender(s *store.Store, hook config.Webhook, channels ...messages.Channel) *sender {
	route := messages.Route{Channels: channels, Connections: 1}
	if hook.IsRobot() {
		route.Gap = notify.RobotGap
		route.Fit = func(due []messages.Delivery) int { return notify.Fit(hook, messagesOf(due)) }
	}
	return &sender{
		store: s,
		route: route,
		send: func(ctx context.Context, burst []messages.Delivery) error {
			return notify.Post(ctx, hook, notify.Merge(messagesOf(burst)))
		},
	}
}

func messagesOf(deliveries []messages.Delivery) []notify.Message {
	all := make([]notify.Message, len(deliveries))
	for i, d := range deliveries {
		all[i] = notify.Message{
			ID: d.ID, Kind: d.Kind, Title: d.Title, Content: d.Content, UserID: d.UserID, MemberID: d.MemberID, CreatedAt: d.CreatedAt,
		}
	}
	return all
}

// run takes turns until ctx ends, and then waits for those that are under way.
func (s *sender) run(ctx context.Context) {
	var underWay sync.WaitGroup
	defer underWay.Wait()
	var unended []*messages.Turn
	ended := make(chan *messages.Turn, s.route.Connections)
	for ctx.Err() == nil {
		turn, wait := s.takeTurn(ctx, unended)
		if turn != nil {
			unended = append(unended, turn)
			underWay.Go(func() {
				s.use(ctx, turn)
				ended <- turn
			})
			continue
		}
		select {
		case <-time.After(wait):
		case done := <-ended:
			unended = slices.DeleteFunc(unended, func(t *messages.Turn) bool { return t == done })
		case <-ctx.Done():
		}
	}
}

// takeTurn returns a turn, or how long to wait before asking again. A turn counts as a connection until its outcome is
// recorded, so that no more is sent while outcomes cannot be.
func (s *sender) takeTurn(ctx context.Context, unended []*messages.Turn) (*messages.Turn, time.Duration) {
	if int64(len(unended)) >= s.route.Connections {
		return nil, outboxPoll
	}
	turn, wait, err := s.store.TakeTurn(ctx, s.route, unended...)
	if err != nil {
		warnUnlessEnded(ctx, "the outbox could not be read", "channel", s.route.Channels[0], "error", err)
		return nil, outboxRetry
	}
	return turn, min(cmp.Or(wait, outboxPoll), outboxPoll)
}

// use makes a turn's attempt. It keeps trying to record the outcome, because what is not recorded is sent again.
func (s *sender) use(ctx context.Context, turn *messages.Turn) {
	sending, stopSending := outlive(ctx, sendGrace)
	defer stopSending()
	recording, stopRecording := outlive(ctx, 2*sendGrace)
	defer stopRecording()
	outcome := outcomeOf(s.send(sending, turn.Deliveries))
	for {
		err := s.store.EndTurn(recording, turn, outcome)
		if err == nil {
			return
		}
		slog.Warn("an attempt to send could not be recorded", "delivery_id", turn.Deliveries[0].ID, "error", err)
		select {
		case <-time.After(outboxRetry):
		case <-ctx.Done():
			return
		}
	}
}

func outcomeOf(err error) messages.Outcome {
	if err == nil {
		return messages.Outcome{Status: messages.Delivered}
	}
	outcome := messages.Outcome{Status: messages.Undelivered, Problem: err.Error()}
	if notify.Permanent(err) || errors.Is(err, errLetterVoid) {
		outcome.Status = messages.Abandoned
	}
	outcome.BlockFor, outcome.TooFast = notify.TooFast(err)
	return outcome
}

// outlive returns a context that ends some time after its parent.
func outlive(parent context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	unregister := context.AfterFunc(parent, func() { time.AfterFunc(by, cancel) })
	return ctx, func() {
		unregister()
		cancel()
	}
}
