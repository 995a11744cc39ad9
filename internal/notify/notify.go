// Package notify makes one attempt to deliver a message by mail or by webhook. The caller paces and retries.
package notify

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"cloudpc/internal/instant"
)

// timeout bounds one attempt, whatever the other side does.
const timeout = 20 * time.Second

// whyEnded is the context's error, with plain words for a deadline.
func whyEnded(ctx context.Context) error {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return fmt.Errorf("no answer in time (%w)", ctx.Err())
	}
	return ctx.Err()
}

// Message is a notice for a customer or an alert for staff.
type Message struct {
	ID      int64  `json:"id"`
	Kind    string `json:"kind"`
	Title   string `json:"title"`
	Content string `json:"content"`
	// UserID is the customer that a notice is for. It is zero for an alert, and for a notice to everyone.
	UserID int64 `json:"user_id,omitzero"`
	// MemberID is the member that a notice is for. It is zero for the owner.
	MemberID  int64           `json:"member_id,omitzero"`
	CreatedAt instant.Instant `json:"created_at"`
	// Letterhead frames the message if it goes by mail.
	Letterhead Letterhead `json:"-"`
}

// deliveryID is the same in every attempt, so that a receiver can drop repeats.
func (m Message) deliveryID() string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %d %d %s", m.ID, m.UserID, int64(m.CreatedAt), m.Kind))
	return fmt.Sprintf("msg_%x", sum[:16])
}

type permanentError struct{ error }

func (e permanentError) Unwrap() error { return e.error }

// Permanent reports whether trying again cannot help.
func Permanent(err error) bool { return errors.As(err, new(permanentError)) }

type connectionError struct{ error }

func (e connectionError) Unwrap() error { return e.error }

// NotReached reports whether an attempt failed without the other side having refused it.
func NotReached(err error) bool { return errors.As(err, new(connectionError)) }

type rateError struct {
	error
	blockFor time.Duration
}

func (e rateError) Unwrap() error { return e.error }

// TooFast reports whether a refusal was about our rate, and how long the other side is known to take nothing after it.
func TooFast(err error) (blockFor time.Duration, tooFast bool) {
	refusal, tooFast := errors.AsType[rateError](err)
	return refusal.blockFor, tooFast
}
