package accounts

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// LegalKind is one of the texts that a new customer accepts.
type LegalKind string

const (
	termsKind   LegalKind = "terms"
	privacyKind LegalKind = "privacy"
)

// Values lists the kinds.
func (LegalKind) Values() []string { return []string{"terms", "privacy"} }

func (k LegalKind) title() i18n.Text {
	if k == termsKind {
		return i18n.T("《服务条款》", "terms of service")
	}
	return i18n.T("《隐私政策》", "privacy policy")
}

// versionName is what the API and the settings' history call the version of this text.
func (k LegalKind) versionName() string { return string(k) + "_version" }

// LegalVersions names a version of each text.
type LegalVersions struct {
	Terms   int64 `json:"terms_version" doc:"The version of the terms of service that is in force; 0 for none."`
	Privacy int64 `json:"privacy_version" doc:"The version of the privacy policy that is in force; 0 for none."`
}

// LegalText is one version of a text. It is plain text, in either language or in both.
type LegalText struct {
	Version   int64           `db:"version" json:"version" doc:"0 if there is no such text."`
	ZH        string          `db:"content_zh" json:"content_zh"`
	EN        string          `db:"content_en" json:"content_en"`
	CreatedAt instant.Instant `db:"created_at" json:"published_at"`
}

// legalRef is a version without its text, which is long.
type legalRef struct {
	ID      int64 `db:"id"`
	Version int64 `db:"version"`
}

// legalInForce is the latest version of a text. It is zero if there is none, or it was withdrawn.
func legalInForce(tx *db.Tx, kind LegalKind) (ref legalRef) {
	tx.Get(&ref, `SELECT id, version FROM legal_texts
		WHERE kind = ? AND version = (SELECT MAX(version) FROM legal_texts WHERE kind = ?) AND (content_zh <> '' OR content_en <> '')`, kind, kind)
	return ref
}

func readLegalText(tx *db.Tx, kind LegalKind, version int64) (text LegalText) {
	tx.Get(&text, `SELECT version, content_zh, content_en, created_at FROM legal_texts WHERE kind = ? AND version = ?`, kind, version)
	return text
}

// LegalText reads a version of a text, or fails with fault.NotFound. Version 0 is the one in force, which may be none.
func (s *Store) LegalText(ctx context.Context, kind LegalKind, version int64) (LegalText, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (LegalText, error) {
		if version == 0 {
			return readLegalText(tx, kind, legalInForce(tx, kind).Version), nil
		}
		text := readLegalText(tx, kind, version)
		if text.Version == 0 {
			return text, fault.NotFound
		}
		return text, nil
	})
}

// LegalChange is a new wording of a text.
type LegalChange struct {
	Kind LegalKind `path:"kind"`
	ZH   *string   `json:"content_zh" in:"multiline,max=40000" doc:"If absent, it stays. With both languages empty, the text is withdrawn."`
	EN   *string   `json:"content_en" in:"multiline,max=40000" doc:"If absent, it stays."`
}

// PublishLegalText makes a new version, unless the wording is that of the one in force. It returns what is then in force.
func (s *Store) PublishLegalText(ctx context.Context, by caller.Caller, in LegalChange) (LegalText, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (LegalText, error) {
		old := readLegalText(tx, in.Kind, legalInForce(tx, in.Kind).Version)
		wording := old
		db.SetIfGiven(&wording.ZH, in.ZH)
		db.SetIfGiven(&wording.EN, in.EN)
		if wording == old {
			return old, nil
		}
		version := tx.Int(`SELECT COALESCE(MAX(version), 0) + 1 FROM legal_texts WHERE kind = ?`, in.Kind)
		tx.Exec(`INSERT INTO legal_texts (kind, version, content_zh, content_en, created_at) VALUES (?, ?, ?, ?, ?)`,
			in.Kind, version, wording.ZH, wording.EN, tx.Now())
		published := readLegalText(tx, in.Kind, legalInForce(tx, in.Kind).Version)
		recordSettingChange(tx, by, in.Kind.versionName(), old.Version, published.Version)
		return published, nil
	})
}
