package accounts

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"cloudpc/internal/brand"
	"cloudpc/store/apps"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// SiteFacts are what the apps draw the site from. They leave out the logo's bytes and the legal texts.
type SiteFacts struct {
	Settings settings.Settings
	Logo     LogoFacts
	Legal    LegalVersions
	HasApps  bool
}

// SiteFacts reads the site's facts.
func (s *Store) SiteFacts(ctx context.Context) (SiteFacts, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (SiteFacts, error) {
		return SiteFacts{
			Settings: *settings.Of(tx), Logo: logoFacts(tx), HasApps: apps.AnyDefined(tx),
			Legal: LegalVersions{Terms: legalInForce(tx, termsKind).Version, Privacy: legalInForce(tx, privacyKind).Version},
		}, nil
	})
}

// Brand reads what heads mail and documents.
func (s *Store) Brand(ctx context.Context) (brand.Brand, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (brand.Brand, error) {
		current := settings.Of(tx)
		return brand.Brand{
			Name: current.SiteName, Accent: current.AccentColor, Logo: readLogo(tx).Fullest(), SupportContact: current.SupportContact,
		}, nil
	})
}

// Logo is the site's logo. It is zero if there is none.
type Logo struct {
	Digest string `db:"digest"`
	brand.Logo
}

// LogoFacts describe the logo without its bytes. They are zero if there is none.
type LogoFacts struct {
	Digest string `db:"digest"`
	IsWide bool   `db:"is_wide"`
}

// Logo reads the site's logo.
func (s *Store) Logo(ctx context.Context) (Logo, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Logo, error) { return readLogo(tx), nil })
}

func readLogo(tx *db.Tx) (logo Logo) {
	tx.Get(&logo, `SELECT digest, square, wide FROM site_logo`)
	return logo
}

func logoFacts(tx *db.Tx) (facts LogoFacts) {
	tx.Get(&facts, `SELECT digest, COALESCE(LENGTH(wide), 0) > 0 AS is_wide FROM site_logo`)
	return facts
}

// SetLogo stores a result of brand.MakeLogo. With a zero one, it removes the logo.
func (s *Store) SetLogo(ctx context.Context, by caller.Caller, logo brand.Logo) (LogoFacts, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (LogoFacts, error) {
		old := logoFacts(tx)
		tx.Exec(`DELETE FROM site_logo`)
		if len(logo.Square) > 0 {
			sum := sha256.Sum256(slices.Concat(logo.Square, logo.Wide))
			tx.Exec(`INSERT INTO site_logo (digest, square, wide) VALUES (?, ?, ?)`, fmt.Sprintf("%x", sum[:8]), logo.Square, logo.Wide)
		}
		stored := logoFacts(tx)
		recordSettingChange(tx, by, "site_logo", old.Digest, stored.Digest)
		return stored, nil
	})
}
