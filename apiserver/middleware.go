package apiserver

import (
	"log/slog"
	"net/http"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/gin-gonic/gin"

	"cloudpc/internal/fault"
	"cloudpc/internal/metrics"
	"cloudpc/internal/secret"
	"cloudpc/store"
)

const requestIDHeader = "X-Request-Id"

var validRequestID = regexp.MustCompile(`^[\w.-]{8,64}$`)

// logRequest gives a request its id, which may come from a proxy, and logs and counts the request once it is answered.
func logRequest(g *gin.Context) {
	began := time.Now()
	id := g.GetHeader(requestIDHeader)
	if !validRequestID.MatchString(id) {
		id = secret.Token(8)
	}
	g.Header(requestIDHeader, id)
	g.Next()

	took := time.Since(began)
	method := g.Request.Method
	// The route's pattern is logged instead of the URL, because URLs are countless and can hold personal data.
	route := g.FullPath()
	level := slog.LevelInfo
	if route == "" {
		method, route = "any", "other"
	}
	if method == http.MethodGet || method == http.MethodHead || route == "other" {
		level = slog.LevelDebug
	}
	fields := []any{"method", method, "route", route, "status", g.Writer.Status(), "ms", took.Milliseconds(), "request_id", id}
	slog.Log(g.Request.Context(), level, "request", append(fields, callerFields(g)...)...)
	metrics.Requests.WithLabelValues(method, route, strconv.Itoa(g.Writer.Status())).Observe(took.Seconds())
}

// callerKey is where a request keeps its *store.Caller for the log.
type callerKey struct{}

// logAs names the caller for the log, which reads it only once the request has been answered.
func (c *call) logAs(by *store.Caller) { c.http.Set(callerKey{}, by) }

// callerFields says who made a request, by ids alone. It is empty for a caller who has not been identified.
func callerFields(g *gin.Context) []any {
	kept, _ := g.Get(callerKey{})
	by, _ := kept.(*store.Caller)
	if by == nil || by.ID == 0 {
		return nil
	}
	fields := []any{"caller", string(by.Realm)}
	switch by.Realm {
	case store.Staff:
		return append(fields, "admin_id", by.ID)
	case store.ServiceKey:
		return append(fields, "app_id", by.ID)
	case store.NodeKey:
		return append(fields, "node_id", by.ID)
	}
	fields = append(fields, "user_id", by.WalletID())
	if by.MemberID() != 0 {
		fields = append(fields, "member_id", by.MemberID())
	}
	return fields
}

const (
	bodyTimeout  = 15 * time.Second
	replyTimeout = time.Minute
)

// guard wraps every request: deadlines, security headers, CORS and recovery from a panic.
func (s *Server) guard(g *gin.Context) {
	began := time.Now()
	h := g.Writer.Header()
	control := http.NewResponseController(g.Writer)
	_ = control.SetWriteDeadline(began.Add(replyTimeout))
	if g.Request.ContentLength != 0 {
		_ = control.SetReadDeadline(began.Add(bodyTimeout))
	}
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("X-Frame-Options", "DENY")
	h.Set("Referrer-Policy", "no-referrer")
	h.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
	h.Set("Cache-Control", "no-store")
	if g.Request.TLS != nil {
		h.Set("Strict-Transport-Security", "max-age=31536000")
	}
	defer func() {
		if p := recover(); p == http.ErrAbortHandler { //nolint:errorlint // It is a sentinel for panic, never wrapped.
			panic(p)
		} else if p != nil {
			slog.Error("a request panicked",
				"route", g.FullPath(), "request_id", h.Get(requestIDHeader), "panic", p, "stack", string(debug.Stack()))
			s.newCall(g).refuse(fault.Internal)
		}
	}()
	preflight := s.setCORSHeaders(g)
	if preflight {
		g.AbortWithStatus(http.StatusNoContent)
		return
	}
	g.Next()
}

// setCORSHeaders admits the origins of CORS_ORIGINS, and reports whether the request is a preflight from one of them.
// It never allows credentials, because the API uses no cookies.
func (s *Server) setCORSHeaders(g *gin.Context) (preflight bool) {
	origin := g.GetHeader("Origin")
	allowed := s.Config.CORSOrigins
	if len(allowed) == 0 {
		return false
	}
	g.Writer.Header().Add("Vary", "Origin")
	if origin == "" || (!slices.Contains(allowed, origin) && !slices.Contains(allowed, "*")) {
		return false
	}
	g.Header("Access-Control-Allow-Origin", origin)
	g.Header("Access-Control-Expose-Headers", "Content-Disposition, Retry-After, "+requestIDHeader)
	preflight = g.Request.Method == http.MethodOptions
	if preflight {
		g.Header("Access-Control-Allow-Methods", "GET, POST, PUT, DELETE")
		g.Header("Access-Control-Allow-Headers",
			"Authorization, Content-Type, Accept-Language, Idempotency-Key, Last-Event-ID, X-API-Key")
		g.Header("Access-Control-Max-Age", "600")
	}
	return preflight
}
