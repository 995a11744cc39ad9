package apiserver

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/config"
	"cloudpc/internal/fault"
	"cloudpc/internal/userinput"
)

func zeros(n int) string { return `{"x":[0` + strings.Repeat(",0", n-1) + `]}` }

func TestInputBeyondARoutesLimitsIsRefused(t *testing.T) {
	a := newAPI(t)
	const login = "POST /api/auth/admin/login"
	english := a.With("Accept-Language", "en")
	assert.Contains(t, english.Refused("413 BODY_TOO_LARGE", login, zeros(500_000)).Message, "at most 21 KB")
	assert.Contains(t, english.Refused("400 INVALID_JSON", login, zeros(1003)).Message, "at most 1004 values")
	assert.Equal(t, "username", a.Refused("400 INVALID_PARAMETER", login, zeros(1002)).Text("field"))
	a.OK(login, J{"username": "admin", "password": password, "unknown": strings.Repeat("x", spareBytes), "more": make([]int, 900)})
	assert.Equal(t, "query", a.owner.Refused("400 INVALID_PARAMETER", "GET /api/admin/me?"+strings.Repeat("a&", 2000)).Text("field"))

	unannounced := a.Request(login, zeros(500_000))
	unannounced.ContentLength = -1
	reply, err := http.DefaultClient.Do(unannounced)
	require.NoError(t, err)
	defer reply.Body.Close()
	assert.Equal(t, http.StatusRequestEntityTooLarge, reply.StatusCode)

	u := a.customer(0)
	for _, r := range routes {
		if r.method == http.MethodGet || r.upload != "" || r.access.scheme == "apiKey" {
			continue
		}
		who := a.owner
		if r.access.callers[0] == customerCaller {
			who = u.Client
		}
		operation := r.method + " " + regexp.MustCompile(`\{\w+\}`).ReplaceAllString(r.path, "999")
		who.Refused("413 BODY_TOO_LARGE", operation, strings.Repeat(" ", int(r.limit.bytes)+1))
		who.Refused("400 INVALID_JSON", operation, zeros(int(r.limit.values)))
	}
}

func TestACallbackBeyondItsLimitsIsRefusedUnread(t *testing.T) {
	t.Parallel()
	read := func(contentType, body string) error {
		g, _ := gin.CreateTestContext(httptest.NewRecorder())
		g.Request = httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body))
		_, err := (&call{http: g, route: route{}.takes(contentType)}).readUpload()
		return err
	}
	require.NoError(t, read(formType, strings.Repeat("a=1&", 999)+"a=1"))
	require.ErrorContains(t, read(formType, strings.Repeat("a=1&", 1000)+"a=1"), "form: may have at most 1000 values")
	require.ErrorContains(t, read("application/json", zeros(40_000)), "at most 64 KB")
}

func TestStrangersMaySendLittle(t *testing.T) {
	for _, r := range routes {
		if r.access.scheme == "" {
			assert.LessOrEqual(t, r.limit.bytes, int64(64*kilobyte), r.path)
			assert.LessOrEqual(t, r.limit.values, int64(1100), r.path)
		}
	}
}

// longestValue builds the longest value that a schema of the contract allows.
func longestValue(schema object) any {
	bound := func(name string, otherwise int) int {
		n, err := userinput.Int(fmt.Sprint(schema[name]))
		if err != nil {
			return otherwise
		}
		return int(n)
	}
	switch schema["type"] {
	case "object":
		fields := J{}
		for name, property := range schema["properties"].(object) {
			fields[name] = longestValue(property.(object))
		}
		return fields
	case "array":
		return slices.Repeat([]any{longestValue(schema["items"].(object))}, bound("maxItems", maxItems))
	case "string":
		// The cap keeps a list of long texts small enough to build. Such a route has the largest limit anyway.
		return json.RawMessage(`"` + strings.Repeat(`\ud83d\ude00`, min(bound("maxLength", 6), 10_000)) + `"`)
	}
	return maxInteger
}

func TestEveryRouteHasRoomForItsLongestValidBody(t *testing.T) {
	for _, r := range routes {
		if r.method == http.MethodGet || r.upload != "" {
			continue
		}
		body, err := json.MarshalIndent(longestValue(inputObject(fieldsOf(r.in[0]))), "", "    ")
		require.NoError(t, err)
		assert.LessOrEqual(t, min(int64(len(body)), maxBody), r.limit.bytes, r.path)
		if len(body) <= maxBody {
			_, err = parseBody(body, r.limit.values-spareValues)
			assert.NoError(t, err, r.path)
		}
	}
}

func measure(value any) (values, depth int) {
	var parts []any
	switch v := value.(type) {
	case []any:
		parts = v
	case map[string]any:
		for _, part := range v {
			parts = append(parts, part)
		}
	default:
		return 1, 0
	}
	for _, part := range parts {
		partValues, partDepth := measure(part)
		values += partValues
		depth = max(depth, partDepth)
	}
	return values + 1, depth + 1
}

// FuzzParseBody holds the parser to encoding/json and to its limits, and gives what it accepts to every route's checks.
func FuzzParseBody(f *testing.F) {
	const maxValues = 50
	for _, seed := range []string{
		``, `null`, `[]`, `{} {}`, `{"a":1,}`, `{"a":1,"\u0061":2}`, `{"a":[}`, `{1:2}`, "\ufeff{}", "\xff\xfe{\x00}\x00",
		`{"a":"\ud83d","b":-0.0e+1,"c":[true,null,{}]}`, zeros(maxValues - 2), zeros(maxValues - 1),
		`{"phone":"＋86 138-0013-8000","password":"pass-word","amount":"￥1,000.50","type":"recharge","user_ids":[1,"2"]}`,
		`{"devices":[{"device_id":"d","started_at":"2026/2/1 10:00"}]}`,
		strings.Repeat(`{"a":`, maxNesting) + "0" + strings.Repeat("}", maxNesting),
		`{"a":` + strings.Repeat("[", maxNesting) + strings.Repeat("]", maxNesting) + "}",
	} {
		f.Add([]byte(seed))
	}
	c := &call{
		Server: &Server{Options: Options{Config: &config.Config{Zone: time.UTC}}},
		http:   &gin.Context{Params: gin.Params{{Key: "id", Value: "1"}}},
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		text, _ := userinput.Decode(body)
		text = bytes.TrimSpace(text)
		var want map[string]any
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		isObject := json.Valid(text) && decoder.Decode(&want) == nil && want != nil
		values, depth := measure(want)
		isAcceptable := isObject && values <= maxValues && depth <= maxNesting

		got, err := parseBody(body, maxValues)
		if err != nil {
			require.ErrorAs(t, err, new(*fault.Error))
			// A field given twice hides its first value from encoding/json, so only the parser can judge it.
			if isAcceptable {
				require.Regexp(t, "given twice|at most", err.Error())
				require.Greater(t, bytes.Count(text, []byte(":")), fieldCount(want), "no field is given twice")
			}
			return
		}
		if len(text) == 0 || string(text) == "null" {
			require.Empty(t, got)
			return
		}
		require.True(t, isAcceptable)
		require.Equal(t, want, got)
		for _, r := range routes {
			if err := c.fill(reflect.New(r.in[0]).Elem(), got, ""); err != nil {
				require.ErrorAs(t, err, new(*fault.Error), r.path)
			}
		}
	})
}

// fieldCount counts the fields of a value's objects, at any depth.
func fieldCount(value any) (n int) {
	switch v := value.(type) {
	case []any:
		for _, item := range v {
			n += fieldCount(item)
		}
	case map[string]any:
		for _, member := range v {
			n += 1 + fieldCount(member)
		}
	}
	return n
}
