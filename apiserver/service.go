package apiserver

import (
	"context"
	"net/http"
	"time"

	"cloudpc/internal/config"
	"cloudpc/internal/fault"
)

// Health says that the API works. Commands are accepted without Temporal, and carried out when it is back.
type Health struct {
	Status   string `json:"status" doc:"ok, degraded (Temporal, the workers or the cloud) or down (the database)."`
	Version  string `json:"version"`
	Database bool   `json:"database"`
	Temporal bool   `json:"temporal"`
	Cloud    bool   `json:"cloud" doc:"False while the sweep, which lists the fleet each minute, is failing or has not succeeded for five minutes."`
}

// Site is what the apps need to know before anyone signs in.
type Site struct {
	Version          string `json:"version"`
	Demo             bool   `json:"demo"`
	TimeZone         string `json:"timezone"`
	SelfRegistration bool   `json:"self_registration"`
	SupportContact   string `json:"support_contact"`
}

const probeTimeout = 3 * time.Second

func health(c *call, _ none) (Health, error) {
	ctx, cancel := context.WithTimeout(c.ctx, probeTimeout)
	defer cancel()
	temporal := make(chan error, 1)
	go func() { temporal <- c.PingTemporal(ctx) }()
	sweeping, err := c.Store.Sweeping(ctx)
	h := Health{Status: "ok", Version: c.Version, Database: err == nil, Temporal: <-temporal == nil, Cloud: sweeping}
	if err != nil {
		h.Status = "down"
		down := *fault.Unavailable
		down.Data = h
		return h, &down
	}
	if !h.Temporal || !h.Cloud {
		h.Status = "degraded"
	}
	return h, nil
}

var _ = mount("Service",
	handle("GET /health", anyoneUnlimited, "Check the service; 503 if the database is down", health),
	handle("GET /health/live", anyoneUnlimited, "Check that the process answers, whatever its dependencies do",
		func(*call, none) (none, error) { return none{}, nil }),
	handle("GET /health/ready", anyoneUnlimited, "Check that it can take requests; 503 if the database is down",
		func(c *call, _ none) (none, error) {
			ctx, cancel := context.WithTimeout(c.ctx, probeTimeout)
			defer cancel()
			return none{}, c.Store.Ping(ctx)
		}),
	handle("GET /api/site", anyoneUnlimited, "Read the installation's public facts", func(c *call, _ none) (Site, error) {
		s, err := c.Store.Settings(c.ctx)
		return Site{
			Version:          c.Version,
			Demo:             c.Config.Mode == config.Demo,
			TimeZone:         c.Config.Zone.String(),
			SelfRegistration: s.SelfRegistration,
			SupportContact:   s.SupportContact,
		}, err
	}),
	raw("GET /api/openapi.json", anyone, "Read this document", func(c *call, _ none) error {
		c.http.Data(http.StatusOK, "application/json; charset=utf-8", OpenAPI())
		return nil
	}, "application/json"),
)
