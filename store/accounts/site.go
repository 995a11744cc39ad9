package accounts

import (
	"context"
	"crypto/sha256"
	"fmt"

	"cloudpc/internal/brand"
	"cloudpc/store/apps"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// SiteFacts are what the apps draw the site from. They leave out the logo's bytes and the legal texts.
type SiteFacts struct {
	Settings   settings.Settings
	LogoDigest string
	Legal      LegalVersions
	HasApps    bool
}

// SiteFacts reads the site's facts.
func (s *Store) SiteFacts(ctx context.Context) (SiteFacts, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (SiteFacts, error) {
		return SiteFacts{
			Settings: *settings.Of(tx), LogoDigest: logoDigest(tx), HasApps: apps.AnyDefined(tx),
			Legal: LegalVersions{Terms: legalInForce(tx, termsKind).Version, Privacy: legalInForce(tx, privacyKind).Version},
		}, nil
	})
}

// Brand reads what heads mail and documents.
func (s *Store) Brand(ctx context.Context) (brand.Brand, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (brand.Brand, error) {
		current := settings.Of(tx)
		return brand.Brand{
			Name: current.SiteName, Accent: current.AccentColor, Logo: readLogo(tx).PNG, SupportContact: current.SupportContact,
		}, nil
	})
}

// Logo is the site's logo. It is zero if there is none.
type Logo struct {
	Digest string `db:"digest"`
	PNG    []byte `db:"content"`
}

// Logo reads the site's logo.
func (s *Store) Logo(ctx context.Context) (Logo, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Logo, error) { return readLogo(tx), nil })
}

func readLogo(tx *db.Tx) (logo Logo) {
	tx.Get(&logo, `SELECT digest, content FROM site_logo`)
	return logo
}

func logoDigest(tx *db.Tx) (digest string) {
	tx.Get(&digest, `SELECT digest FROM site_logo`)
	return digest
}

// SetLogo stores a result of brand.MakeLogo and returns its digest. With nil, it removes the logo.
func (s *Store) SetLogo(ctx context.Context, by caller.Caller, png []byte) (string, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (digest string, _ error) {
		oldDigest := logoDigest(tx)
		tx.Exec(`DELETE FROM site_logo`)
		if png != nil {
			sum := sha256.Sum256(png)
			digest = fmt.Sprintf("%x", sum[:8])
			tx.Exec(`INSERT INTO site_logo (digest, content) VALUES (?, ?)`, digest, png)
		}
		recordSettingChange(tx, by, "site_logo", oldDigest, digest)
		return digest, nil
	})
}
