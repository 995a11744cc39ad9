package apiserver

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"github.com/gin-gonic/gin"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/workpool"
	"cloudpc/store"
)

// call is one request.
type call struct {
	*Server
	http    *gin.Context
	ctx     context.Context
	route   route
	by      store.Caller
	lang    i18n.Lang
	message i18n.Text
	given   map[string]any // the body's fields, or the query's
}

func (s *Server) newCall(g *gin.Context) *call {
	agent := []rune(strings.Map(printable, g.Request.UserAgent()))
	return &call{
		Server: s, http: g, ctx: g.Request.Context(), lang: i18n.Negotiate(g.GetHeader("Accept-Language")),
		by: store.Caller{
			IP:        g.ClientIP(),
			UserAgent: string(agent[:min(len(agent), 300)]),
			RequestID: g.Writer.Header().Get(requestIDHeader),
		},
	}
}

func printable(r rune) rune {
	if unicode.IsControl(r) {
		return -1
	}
	return r
}

func (s *Server) serve(g *gin.Context, r route) {
	c := s.newCall(g)
	c.route = r
	c.message = r.message
	c.logAs(&c.by)
	err := r.access.admit(c)
	if err == nil {
		err = r.run(c)
	}
	if err != nil {
		c.refuse(err)
	}
}

type envelope struct {
	Code      int    `json:"code"`
	Message   string `json:"message"`
	ErrorCode string `json:"error_code,omitempty"`
	Data      any    `json:"data"`
}

func (c *call) reply(e envelope) {
	body, err := json.Marshal(e)
	if err != nil {
		c.refuse(err)
		return
	}
	c.http.Data(e.Code, "application/json; charset=utf-8", append(body, '\n'))
}

var errBusy = fault.Busy(i18n.T("服务器繁忙，请稍后再试", "The server is busy; try again shortly"))

// refuse answers with a fault. Any other error is logged, and hidden from the caller.
func (c *call) refuse(err error) {
	if errors.Is(err, workpool.ErrBusy) {
		err = errBusy
	}
	known, ok := errors.AsType[*fault.Error](err)
	if !ok {
		known = fault.Internal
	}
	if (!ok || errors.Is(err, fault.Unavailable)) && c.ctx.Err() == nil {
		slog.With(callerFields(c.http)...).Error("a request failed", "route", c.http.FullPath(), "request_id", c.by.RequestID, "error", err)
	}
	if c.http.Writer.Written() {
		panic(http.ErrAbortHandler) // Breaking the connection keeps the client from taking half a file for a whole one.
	}
	c.http.Header("Content-Type", "")
	c.http.Header("Content-Disposition", "")
	if known.RetryAfter > 0 {
		c.http.Header("Retry-After", strconv.Itoa(int(math.Ceil(known.RetryAfter.Seconds()))))
	}
	if known.Status == http.StatusUnauthorized {
		c.http.Header("WWW-Authenticate", "Bearer")
	}
	c.reply(envelope{Code: known.Status, Message: known.Message.In(c.lang), ErrorCode: known.Code, Data: refusalData(known, c.lang)})
}

// attach makes the reply a download. A user's text in the name must have been through fileNameOf.
func (c *call) attach(name, contentType string) {
	disposition := `attachment; filename="` + name + `"`
	if escaped := url.PathEscape(name); escaped != name {
		disposition = "attachment; filename*=utf-8''" + escaped
	}
	c.http.Header("Content-Type", contentType)
	c.http.Header("Content-Disposition", disposition)
}

// fileNameOf keeps the letters and digits of a text, which any system allows in a file's name.
func fileNameOf(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return cmp.Or(strings.Join(words, "-"), "download")
}

func (c *call) download(name, contentType string, file []byte) {
	c.attach(name, contentType)
	c.http.Data(http.StatusOK, contentType, file)
}
