package apiserver

import (
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/userinput"
)

const (
	formType = "application/x-www-form-urlencoded"
	// maxDiscarded is how much of a body that is too large is read and dropped. Many clients read no reply until
	// they have sent everything, and would see a broken connection instead of the refusal.
	maxDiscarded = 2 * maxBody
)

// readBody reads a body that is within the route's limit.
func (c *call) readBody() ([]byte, error) {
	r := c.http.Request
	limit := c.route.limit.bytes
	isAskingFirst := r.Header.Get("Expect") != ""
	if r.ContentLength > max(maxDiscarded, 2*limit) || (r.ContentLength > limit && isAskingFirst) {
		return nil, fault.BodyTooLarge.With(limit / kilobyte)
	}
	body, err := io.ReadAll(io.LimitReader(r.Body, limit+1))
	switch {
	case int64(len(body)) > limit:
		_, _ = io.CopyN(io.Discard, r.Body, max(maxDiscarded, limit))
		return nil, fault.BodyTooLarge.With(limit / kilobyte)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, fault.RequestTimeout
	case err != nil:
		return nil, fault.InvalidJSON.With(i18n.T("内容不完整", "it is cut short"))
	}
	// The body is in, so its deadline is lifted. Otherwise it would cancel a request that is waiting for its command.
	_ = http.NewResponseController(c.http.Writer).SetReadDeadline(time.Time{})
	return body, nil
}

// readUpload reads a body that the handler parses itself.
func (c *call) readUpload() ([]byte, error) {
	body, err := c.readBody()
	if err == nil && c.route.upload == formType {
		err = checkPairCount("form", string(body), c.route.limit.values)
	}
	return body, err
}

// checkPairCount bounds a query or a form before it is parsed.
func checkPairCount(name, encoded string, maxValues int64) error {
	if int64(strings.Count(encoded, "&")) >= maxValues {
		return fault.Field(name, i18n.T("不能超过%d个值", "may have at most %d values").With(maxValues))
	}
	return nil
}

// urlValue is a value from a query or a path. Unlike a JSON string, it may stand for a number, a boolean or a list.
type urlValue string

// readInput collects the request's fields: the query's for GET, the body's otherwise, and both for DELETE,
// whose body some proxies drop.
func (c *call) readInput() (err error) {
	method := c.route.method
	c.given = map[string]any{}
	if method == http.MethodGet || method == http.MethodDelete || c.route.upload != "" {
		c.given, err = parseQuery(c.http.Request.URL.RawQuery, c.route.limit.values)
		if err != nil {
			return err
		}
	}
	if method == http.MethodGet || c.route.upload != "" {
		return nil
	}
	body, err := c.readBody()
	if err != nil {
		return err
	}
	fields, err := parseBody(body, c.route.limit.values)
	maps.Copy(c.given, fields)
	return err
}

func parseQuery(raw string, maxValues int64) (map[string]any, error) {
	if err := checkPairCount("query", raw, maxValues); err != nil {
		return nil, err
	}
	query, err := url.ParseQuery(raw)
	if err != nil {
		return nil, fault.Field("query", i18n.T("不是有效的 URL 编码", "is not validly URL-encoded"))
	}
	fields := map[string]any{}
	for name, values := range query {
		var list []any
		for _, v := range slices.Compact(values) {
			if userinput.Trim(v) != "" {
				list = append(list, urlValue(v))
			}
		}
		if len(list) == 1 {
			fields[name] = list[0]
		} else if len(list) > 1 {
			fields[name] = list
		}
	}
	return fields, nil
}
