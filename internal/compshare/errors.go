package compshare

import (
	"errors"
	"fmt"
	"net/http"

	uerr "github.com/ucloud/ucloud-sdk-go/ucloud/error"

	"cloudpc/internal/lifecycle"
)

// Error is a failed call. It holds none of the SDK's text, which can quote a whole reply, passwords included.
type Error struct {
	Action  string
	Failure lifecycle.Failure
	Detail  string
}

func (e *Error) Error() string { return fmt.Sprintf("%s: %s (%s)", e.Action, e.Detail, e.Failure) }

// FailureOf returns the kind of failure that an error from this package is. It is empty for nil.
func FailureOf(err error) lifecycle.Failure {
	if err == nil {
		return ""
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Failure
	}
	return lifecycle.OutcomeUnknown
}

// classify turns an error of the SDK into ours. Without an answer from the cloud, the call's outcome is unknown.
func classify(action string, err error) *Error {
	e := &Error{Action: action, Failure: lifecycle.OutcomeUnknown, Detail: "no usable reply"}
	if sdk, ok := errors.AsType[uerr.Error](err); ok {
		switch sdk.Name() {
		case uerr.ErrRetCode:
			e.Failure = failureOfCode(sdk.Code())
			e.Detail = fmt.Sprintf("RetCode %d", sdk.Code())
		case uerr.ErrHTTPStatus:
			e.Detail = fmt.Sprintf("HTTP %d", sdk.StatusCode())
			if sdk.StatusCode() == http.StatusTooManyRequests {
				e.Failure = lifecycle.Retry
			}
		}
	}
	return e
}
