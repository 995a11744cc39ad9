package gateway

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// Limits on what a gateway may send.
const (
	MaxReply = 1 << 20
	MaxBill  = 256 << 20
)

// CallTimeout bounds one call to a gateway, other than the download of a bill.
const CallTimeout = 10 * time.Second

// client follows no redirects, because one would carry a signed request to somewhere that nobody configured.
var client = &http.Client{
	Timeout:       5 * time.Minute,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Reply is an HTTP response, read whole.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte
}

// Send performs a request. Its errors leave out the query string, which holds signatures and tokens.
func Send(req *http.Request, limit int64) (Reply, error) {
	req.Header.Set("User-Agent", "cloudpc")
	resp, err := client.Do(req) //nolint:gosec // The address is the operator's setting, or comes in a signed reply.
	if err != nil {
		if e, ok := errors.AsType[*url.Error](err); ok {
			err = e.Err
		}
		return Reply{}, fmt.Errorf("%s: %w", req.URL.Host, err)
	}
	defer func() { _ = resp.Body.Close() }()
	body, err := ReadAll(resp.Body, limit)
	return Reply{resp.StatusCode, resp.Header, body}, err
}

// ReadAll is io.ReadAll that fails beyond limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err == nil && int64(len(body)) > limit {
		return nil, fmt.Errorf("%w: it is longer than %d bytes", ErrMalformed, limit)
	}
	return body, err
}

// Clip shortens s to at most n bytes, without cutting a character in two.
func Clip(s string, n int) string { return strings.ToValidUTF8(s[:min(len(s), n)], "") }
