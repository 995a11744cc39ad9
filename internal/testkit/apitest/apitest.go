// Package apitest is the HTTP client of the tests. It checks every exchange against the OpenAPI document.
package apitest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/gorillamux"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/money"
)

// J is a JSON object to send.
type J = map[string]any

// Client calls one server as one caller. It is a value: its With methods return changed copies.
type Client struct {
	T                testing.TB
	BaseURL          string
	header           http.Header
	skipRequestCheck bool
}

// With returns a client that also sends a header.
func (c Client) With(name, value string) Client {
	c.header = c.header.Clone()
	if c.header == nil {
		c.header = http.Header{}
	}
	c.header.Set(name, value)
	return c
}

// WithToken returns a client that is signed in.
func (c Client) WithToken(token string) Client { return c.With("Authorization", "Bearer "+token) }

// AsTyped returns a client whose requests may use the forms that people type, which the document leaves out.
func (c Client) AsTyped() Client {
	c.skipRequestCheck = true
	return c
}

// Customer signs a customer in.
func (c Client) Customer(phone, password string) Client {
	c.T.Helper()
	return c.WithToken(c.OK("POST /api/auth/login", J{"phone": phone, "password": password}).Text("token"))
}

// Staff signs one of the staff in.
func (c Client) Staff(username, password string) Client {
	c.T.Helper()
	return c.WithToken(c.OK("POST /api/auth/admin/login", J{"username": username, "password": password}).Text("token"))
}

// Request builds a request such as "POST /api/x". A body that is a string or bytes is sent as it is.
func (c Client) Request(operation string, body ...any) *http.Request {
	method, path, _ := strings.Cut(operation, " ")
	var raw []byte
	for _, b := range body {
		switch b := b.(type) {
		case string:
			raw = []byte(b)
		case []byte:
			raw = b
		default:
			var err error
			raw, err = json.Marshal(b)
			require.NoError(c.T, err)
		}
	}
	request, err := http.NewRequestWithContext(c.T.Context(), method, c.BaseURL+path, bytes.NewReader(raw))
	require.NoError(c.T, err)
	if len(raw) > 0 {
		request.Header.Set("Content-Type", "application/json")
	}
	for name, values := range c.header {
		request.Header[name] = values
	}
	return request
}

// Try is Do for a server that may be down.
func (c Client) Try(operation string, body ...any) (*Reply, error) {
	c.T.Helper()
	request := c.Request(operation, body...)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	r := &Reply{t: c.T, Status: response.StatusCode, Header: response.Header}
	r.Body, err = io.ReadAll(response.Body)
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(r.Body))
	decoder.UseNumber()
	_ = decoder.Decode(&r.Envelope) // A download has no envelope.
	router, err := contract(c.BaseURL)
	if err == nil {
		breach := c.check(router, c.Request(operation, body...), r)
		assert.NoError(c.T, breach, "%s breaks the contract: %.500s", operation, r.Body)
	}
	return r, err
}

// Do sends a request, whatever its answer.
func (c Client) Do(operation string, body ...any) *Reply {
	c.T.Helper()
	r, err := c.Try(operation, body...)
	require.NoError(c.T, err, operation)
	return r
}

// OK sends a request that must succeed.
func (c Client) OK(operation string, body ...any) *Reply {
	c.T.Helper()
	r := c.Do(operation, body...)
	require.Equal(c.T, http.StatusOK, r.Status, "%s: %s", operation, r.Body)
	return r
}

// Refused sends a request that must fail with an error, given as "402 INSUFFICIENT_BALANCE".
func (c Client) Refused(want, operation string, body ...any) *Reply {
	c.T.Helper()
	r := c.Do(operation, body...)
	require.Equal(c.T, want, fmt.Sprint(r.Status, " ", r.ErrorCode), "%s: %.500s", operation, r.Body)
	return r
}

var cached struct {
	sync.Mutex
	router routers.Router
}

func contract(baseURL string) (routers.Router, error) {
	cached.Lock()
	defer cached.Unlock()
	if cached.router != nil {
		return cached.router, nil
	}
	response, err := http.Get(baseURL + "/api/openapi.json")
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	doc, err := openapi3.NewLoader().LoadFromIoReader(response.Body)
	if err != nil {
		return nil, err
	}
	// Clients must allow for new fields, but a reply may have none that the document lacks.
	for _, schema := range doc.Components.Schemas {
		schema.Value.AdditionalProperties.Has = new(false)
	}
	cached.router, err = gorillamux.NewRouter(doc)
	return cached.router, err
}

func (c Client) check(router routers.Router, request *http.Request, r *Reply) error {
	route, parameters, err := router.FindRoute(request)
	if err != nil {
		if r.Status == http.StatusOK && r.Code != 0 {
			return err // The API answered on a route that the document lacks.
		}
		return nil
	}
	isJSON := func(h http.Header) bool { return strings.HasPrefix(h.Get("Content-Type"), "application/json") }
	options := &openapi3filter.Options{
		AuthenticationFunc: openapi3filter.NoopAuthenticationFunc,
		ExcludeRequestBody: request.ContentLength > 0 && !isJSON(request.Header),
	}
	in := &openapi3filter.RequestValidationInput{Request: request, Route: route, PathParams: parameters, Options: options}
	if r.Status == http.StatusOK && !c.skipRequestCheck {
		if err := openapi3filter.ValidateRequest(c.T.Context(), in); err != nil {
			return err
		}
	}
	if r.Code != 0 && r.Code != r.Status {
		return fmt.Errorf("code is %d, but the status is %d", r.Code, r.Status)
	}
	out := &openapi3filter.ResponseValidationInput{RequestValidationInput: in, Status: r.Status, Header: r.Header}
	return openapi3filter.ValidateResponse(c.T.Context(), out.SetBodyBytes(r.Body))
}

// Envelope is the API's wrapping.
type Envelope struct {
	Code      int    `json:"code"`
	Message   string `json:"message"`
	ErrorCode string `json:"error_code"`
	Data      any    `json:"data"`
}

// Reply is an answer. Its accessors take a path into data, such as "items.0.id", and fail the test if it is not there.
type Reply struct {
	Envelope
	Status int
	Header http.Header
	Body   []byte
	t      testing.TB
}

// At returns the value at a path.
func (r *Reply) At(path string) any {
	r.t.Helper()
	value := r.Data
	for key := range strings.SplitSeq(path, ".") {
		found := false
		switch v := value.(type) {
		case J:
			value, found = v[key]
		case []any:
			i, err := strconv.Atoi(key)
			found = err == nil && i < len(v)
			if found {
				value = v[i]
			}
		}
		require.True(r.t, found, "no %s in %.1000s", path, r.Body)
	}
	return value
}

// Text returns a value as text; an amount is as it was sent, such as "2.50".
func (r *Reply) Text(path string) string {
	r.t.Helper()
	return fmt.Sprint(r.At(path))
}

// Int returns a whole number.
func (r *Reply) Int(path string) int64 {
	r.t.Helper()
	n, err := strconv.ParseInt(r.Text(path), 10, 64)
	require.NoError(r.t, err, path)
	return n
}

// Amount returns an amount.
func (r *Reply) Amount(path string) money.Amount {
	r.t.Helper()
	a, err := money.Parse(r.Text(path))
	require.NoError(r.t, err, path)
	return a
}

// Column returns one field of every item of a list, as text.
func (r *Reply) Column(name string) []string {
	r.t.Helper()
	items, _ := r.At("items").([]any)
	column := make([]string, len(items))
	for i := range items {
		column[i] = r.Text(fmt.Sprintf("items.%d.%s", i, name))
	}
	return column
}

// Into decodes data.
func (r *Reply) Into(target any) {
	r.t.Helper()
	require.NoError(r.t, json.Unmarshal(r.Body, &struct{ Data any }{target}))
}
