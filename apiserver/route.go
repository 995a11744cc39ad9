package apiserver

import (
	"context"
	"net/http"
	"reflect"
	"strings"

	"cloudpc/internal/i18n"
	"cloudpc/store"
)

// route is one operation of the API.
type route struct {
	method, path string // a path names its parameters as {id}
	tag, summary string
	access       access
	message      i18n.Text // the envelope's message when the call succeeds
	in           []reflect.Type
	out          reflect.Type // the envelope's data; nil if there is no envelope
	files        []string     // the content types that it can answer with instead
	upload       string       // the content type of a body that the handler reads itself
	websocket    bool
	limit        inputSize
	run          func(*call) error
}

var routes []route

// mount adds a group of routes to the API. It returns a value only so that a file can call it in a var declaration.
func mount(tag string, group ...route) bool {
	for _, r := range group {
		r.tag = tag
		routes = append(routes, r)
	}
	return true
}

// none is the input or output of a route that has none.
type none struct{}

// raw declares a route, given as "GET /api/x", that writes its own reply.
func raw[In any](operation string, who access, summary string, fn func(*call, In) error, contentTypes ...string) route {
	method, path, _ := strings.Cut(operation, " ")
	return route{
		method: method, path: path, summary: summary, access: who, message: i18n.T("成功", "OK"),
		in: []reflect.Type{reflect.TypeFor[In]()}, files: contentTypes, limit: inputLimit(reflect.TypeFor[In]()),
		run: func(c *call) error {
			var in In
			if err := c.bind(&in); err != nil {
				return err
			}
			return fn(c, in)
		},
	}
}

// handle declares a route that answers in the envelope.
func handle[In, Out any](operation string, who access, summary string, fn func(*call, In) (Out, error)) route {
	r := raw(operation, who, summary, func(c *call, in In) error {
		out, err := fn(c, in)
		if err == nil {
			c.hideStaffDetails(&out)
			c.reply(envelope{Code: http.StatusOK, Message: c.message.In(c.lang), Data: out})
		}
		return err
	})
	r.out = reflect.TypeFor[Out]()
	return r
}

// direct declares a route that is just one method of the store.
func direct[In, Out any](
	operation string, who access, summary string, method func(*store.Store, context.Context, store.Caller, In) (Out, error),
) route {
	return handle(operation, who, summary, func(c *call, in In) (Out, error) { return method(c.Store, c.ctx, c.by, in) })
}

// says sets the message of a success.
func (r route) says(zh, en string) route {
	r.message = i18n.T(zh, en)
	return r
}

// takes declares a body that is not JSON, which the handler reads itself.
func (r route) takes(contentType string) route {
	r.upload = contentType
	r.limit = uploadLimit
	return r
}

// takesUpTo lets a route's body be larger than maxBody.
func (r route) takesUpTo(bytes int64) route {
	r.limit.bytes = bytes
	return r
}

// upgrades declares a route that becomes a WebSocket.
func (r route) upgrades() route {
	r.websocket = true
	return r
}
