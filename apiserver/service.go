package apiserver

import (
	"net/http"

	"cloudpc/internal/config"
	"cloudpc/store/accounts"
)

// Site is what the apps need to know before anyone signs in.
type Site struct {
	Version          string `json:"version"`
	Demo             bool   `json:"demo"`
	TimeZone         string `json:"timezone"`
	SelfRegistration bool   `json:"self_registration"`
	SupportContact   string `json:"support_contact"`
	BrowserDesktop   bool   `json:"browser_desktop"`
	ResetByMail      bool   `json:"password_reset_by_mail" doc:"Customers can ask for a link that resets a forgotten password."`
	HasApps          bool   `json:"has_apps" doc:"Whether staff have defined a metered app."`
	Appearance
	accounts.LegalVersions
}

var _ = mount("Service",
	handle("GET /health", anyoneUnlimited, "Check the service; 503 if the database is down or its disk is full", health),
	handle("GET /health/live", anyoneUnlimited, "Check that the process answers, whatever its dependencies do",
		func(*call, none) (none, error) { return none{}, nil }),
	handle("GET /health/ready", anyoneUnlimited, "Check that it can take requests; 503 if the database is down or its disk is full", ready),
	handle("GET /api/site", anyoneUnlimited, "Read the installation's public facts", func(c *call, _ none) (Site, error) {
		site, err := c.Store.SiteFacts(c.ctx)
		s := site.Settings
		return Site{
			Version:          c.Version,
			Demo:             c.Config.Mode == config.Demo,
			TimeZone:         c.Config.Zone.String(),
			SelfRegistration: s.SelfRegistration,
			SupportContact:   s.SupportContact,
			BrowserDesktop:   s.BrowserDesktop,
			ResetByMail:      c.resetPageURL() != "",
			HasApps:          site.HasApps,
			Appearance:       appearanceOf(site),
			LegalVersions:    site.Legal,
		}, err
	}),
	raw("GET /api/openapi.json", anyone, "Read this document", func(c *call, _ none) error {
		c.http.Data(http.StatusOK, "application/json; charset=utf-8", OpenAPI())
		return nil
	}, "application/json"),
)
