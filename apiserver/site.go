package apiserver

import (
	"bytes"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"cloudpc/internal/brand"
	"cloudpc/internal/fault"
	"cloudpc/internal/userinput"
	"cloudpc/internal/workpool"
	"cloudpc/store"
	"cloudpc/store/accounts"
)

const (
	logoPath        = "/api/site/logo"
	defaultLogoPath = "/favicon.svg"
	pngType         = "image/png"
)

// Appearance is how the site looks.
type Appearance struct {
	SiteName             string `json:"site_name" doc:"Empty if none is set."`
	AccentColor          string `json:"accent_color" doc:"#rrggbb, or empty."`
	ICPNumber            string `json:"icp_number"`
	PublicSecurityNumber string `json:"public_security_number"`
	SiteLogo
}

// SiteLogo says where the logo is.
type SiteLogo struct {
	LogoURL     string `json:"logo_url" doc:"A path on this server, which changes with the logo. Empty if none is set."`
	WideLogoURL string `json:"wide_logo_url" doc:"The logo in its own shape, where logo_url is square. Empty unless it is wide."`
}

func appearanceOf(site accounts.SiteFacts) Appearance {
	s := site.Settings
	return Appearance{
		SiteName: s.SiteName, AccentColor: s.AccentColor, SiteLogo: logoURLs(site.Logo),
		ICPNumber: s.ICPNumber, PublicSecurityNumber: s.PublicSecurityNumber,
	}
}

func logoURLs(logo accounts.LogoFacts) (urls SiteLogo) {
	if logo.Digest != "" {
		urls.LogoURL = logoPath + "?v=" + logo.Digest
	}
	if logo.IsWide {
		urls.WideLogoURL = urls.LogoURL + "&wide=true"
	}
	return urls
}

type logoShape struct {
	Wide bool `json:"wide" doc:"Gives a wide logo in its own shape, and not on a square."`
}

// serveLogo is also the pages' favicon, so it always leads to a picture.
func serveLogo(c *call, in logoShape) error {
	logo, err := c.Store.Logo(c.ctx)
	if err != nil {
		return err
	}
	if logo.Digest == "" {
		c.http.Redirect(http.StatusFound, defaultLogoPath)
		return nil
	}
	c.http.Header("Cache-Control", "no-cache")
	if c.http.Query("v") == logo.Digest {
		c.http.Header("Cache-Control", "public, max-age=31536000, immutable")
	}
	c.http.Header("Content-Type", pngType)
	c.http.Header("ETag", strconv.Quote(logo.Digest))
	file := logo.Square
	if in.Wide {
		file = logo.Fullest()
	}
	http.ServeContent(c.http.Writer, c.http.Request, "", time.Time{}, bytes.NewReader(file))
	return nil
}

type logoUpload struct {
	File string `json:"file" in:"required,max=1000000" doc:"A PNG, JPEG or WebP file of up to 500 kB and 16 to 2048 pixels each way, in base64."`
}

func uploadLogo(c *call, in logoUpload) (SiteLogo, error) {
	file, err := userinput.Base64(in.File)
	if err != nil {
		return SiteLogo{}, fault.InField("file", err)
	}
	logo, err := workpool.Run(c.ctx, c.rendering, func() (brand.Logo, error) { return brand.MakeLogo(file) })
	if err != nil {
		return SiteLogo{}, refuseInput("file", err)
	}
	stored, err := c.Store.SetLogo(c.ctx, c.by, logo)
	return logoURLs(stored), err
}

type legalTarget struct {
	Kind accounts.LegalKind `path:"kind"`
}

type legalVersion struct {
	legalTarget
	Version int64 `json:"version" doc:"If absent, the one in force."`
}

// renderBranded makes a document in the pool, and gives it the site's brand.
func (c *call) renderBranded(render func(brand.Brand) ([]byte, error)) ([]byte, error) {
	own, err := c.Store.Brand(c.ctx)
	if err != nil {
		return nil, fmt.Errorf("reading the brand: %w", err)
	}
	return workpool.Run(c.ctx, c.rendering, func() ([]byte, error) { return render(own) })
}

var _ = mount("Service",
	raw("GET "+logoPath, anyoneUnlimited, "Read the site's logo; with none set, it redirects to the built-in one", serveLogo, pngType),
	handle("GET /api/site/legal/{kind}", anyone, "Read the terms of service or the privacy policy in force",
		func(c *call, in legalTarget) (accounts.LegalText, error) { return c.Store.LegalText(c.ctx, in.Kind, 0) }),
)

var _ = mount("Settings",
	handle("PUT /api/admin/config/logo", superAdmins, "Set the site's logo", uploadLogo).says("已保存", "Saved"),
	handle("DELETE /api/admin/config/logo", superAdmins, "Remove the site's logo", func(c *call, _ none) (none, error) {
		_, err := c.Store.SetLogo(c.ctx, c.by, brand.Logo{})
		return none{}, err
	}).says("已删除", "Deleted"),
	handle("GET /api/admin/config/legal/{kind}", adminsAndFinance, "Read any version of the terms or of the privacy policy",
		func(c *call, in legalVersion) (accounts.LegalText, error) {
			return c.Store.LegalText(c.ctx, in.Kind, in.Version)
		}),
	direct("PUT /api/admin/config/legal/{kind}", superAdmins, "Publish a new version of the terms or of the privacy policy",
		(*store.Store).PublishLegalText).says("已保存", "Saved"),
)
