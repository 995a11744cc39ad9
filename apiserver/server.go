// Package apiserver is the HTTP API. It reads SQL and records commands there; it never calls the cloud, calls a
// payment gateway only for the QR code of a new order, and dials a PC only to relay its desktop.
//
// Each route is declared once, with who may call it and the Go types of its input and output. Checking input,
// exports and the OpenAPI document all follow from those types' tags (see field.go).
package apiserver

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"github.com/gin-gonic/gin"
	"golang.org/x/sync/singleflight"

	"cloudpc/internal/config"
	"cloudpc/internal/disk/space"
	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/workpool"
	"cloudpc/store"
)

// Options are what a Server needs.
type Options struct {
	Config       *config.Config
	Store        *store.Store
	Gateways     gateway.Set
	Version      string
	Web          http.Handler // serves everything outside /api and /health
	TemporalUI   string       // its address, for links
	PingTemporal func(context.Context) error
	DiskLevel    func() space.Level // of DATA_DIR; nil if this process writes nothing there
}

// Server is the API's http.Handler.
type Server struct {
	http.Handler
	Options
	tokens           *verifier
	byAccount, byIP  *limiter
	newOrders        *limiter
	resetRequests    *limiter
	launcherFetches  *limiter
	desktopCalls     *limiter
	testAlerts       *limiter
	openingOrders    singleflight.Group // calls to a gateway for a QR code, by the order's id
	streams, exports *slots
	streamReads      *workpool.Pool
	rendering        *workpool.Pool
	desktops         *openDesktops
	stallTimeout     time.Duration
	closing          chan struct{}
	progress         recentProgress
}

// New builds the API.
func New(opts Options) (*Server, error) {
	s := &Server{
		Options:         opts,
		tokens:          &verifier{key: []byte(opts.Config.JWTKey), verified: map[string]claim{}},
		byAccount:       newLimiter(accountRate, accountBurst),
		byIP:            newLimiter(ipRate, ipBurst),
		newOrders:       newLimiter(orderRate, orderBurst),
		resetRequests:   newLimiter(resetRequestRate, resetRequestBurst),
		launcherFetches: newLimiter(launcherFetchRate, launcherFetchBurst),
		desktopCalls:    newLimiter(accountRate, accountBurst),
		testAlerts:      newLimiter(testAlertRate, testAlertBurst),
		streams:         newSlots(streamLimits),
		exports:         newSlots(exportLimits),
		streamReads:     workpool.New(streamReaders(), streamsAtOnce, replyTimeout),
		rendering:       newRendering(),
		desktops:        newOpenDesktops(opts.Config),
		stallTimeout:    stallTimeout,
		closing:         make(chan struct{}),
	}
	gin.SetMode(gin.ReleaseMode)
	engine := gin.New()
	engine.HandleMethodNotAllowed = true
	engine.RedirectTrailingSlash = false
	engine.RemoteIPHeaders = []string{"X-Forwarded-For"}
	if err := engine.SetTrustedProxies(opts.Config.TrustedProxies); err != nil {
		return nil, fmt.Errorf("setting the trusted proxies: %w", err)
	}
	engine.Use(logRequest, s.guard)
	for _, r := range routes {
		engine.Match(r.methods(), strings.NewReplacer("{", ":", "}", "").Replace(r.path), func(g *gin.Context) { s.serve(g, r) })
	}
	getOrHead := []string{http.MethodGet, http.MethodHead}
	engine.Match(getOrHead, docsPath+"/*file", serveDocs)
	engine.Match(getOrHead, docsPath, func(g *gin.Context) { g.Redirect(http.StatusFound, docsPath+"/") })
	engine.NoMethod(func(g *gin.Context) { s.newCall(g).refuse(fault.MethodNotAllowed) })
	engine.NoRoute(func(g *gin.Context) {
		path := g.Request.URL.Path + "/"
		if s.Web == nil || strings.HasPrefix(path, "/api/") || strings.HasPrefix(path, "/health/") {
			s.newCall(g).refuse(fault.NotFound)
			return
		}
		g.Status(http.StatusOK)
		s.Web.ServeHTTP(g.Writer, g.Request)
	})
	s.Handler = engine
	return s, nil
}

// HTTPServer returns a server for the API, with limits on slow clients. Its Shutdown ends event streams, desktops
// and replies that are waiting for a command.
func (s *Server) HTTPServer() *http.Server {
	server := &http.Server{
		Handler: s, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 32 << 10,
		ErrorLog: slog.NewLogLogger(slog.Default().Handler(), slog.LevelDebug),
	}
	server.RegisterOnShutdown(func() { close(s.closing) })
	return server
}
