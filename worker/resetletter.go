package worker

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"cloudpc/internal/fault"
	"cloudpc/store"
	"cloudpc/store/messages"
)

var errLetterVoid = errors.New("not sent: its link expired or was withdrawn while it waited")

// mailResetLetter puts the link into a letter only as it leaves, so that the outbox never holds it.
func mailResetLetter(ctx context.Context, s *store.Store, letter messages.Delivery, mail func(context.Context, messages.Delivery) error) error {
	content, err := s.AddResetLink(ctx, letter)
	if errors.Is(err, fault.ResetLinkInvalid) {
		return errLetterVoid
	}
	if err != nil {
		return fmt.Errorf("making the link: %w", err)
	}
	letter.Content = content
	err = mail(ctx, letter)
	if err != nil {
		return tokenHidingError{err}
	}
	return nil
}

// tokenHidingError keeps a token from staff, who can read why a letter failed. A spam filter may quote the link, whole
// or in parts.
type tokenHidingError struct{ cause error }

var tokenPart = regexp.MustCompile(`(?i)[0-9a-f]{8,}`)

func (e tokenHidingError) Error() string { return tokenPart.ReplaceAllString(e.cause.Error(), "…") }

func (e tokenHidingError) Unwrap() error { return e.cause }
