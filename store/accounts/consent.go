package accounts

import (
	"cloudpc/internal/fault"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// Consent is the record that a customer accepted one version of one text.
type Consent struct {
	Kind      LegalKind       `db:"kind" json:"kind"`
	Version   int64           `db:"version" json:"version"`
	IP        string          `db:"ip_address" json:"ip_address"`
	UserAgent string          `db:"user_agent" json:"user_agent"`
	CreatedAt instant.Instant `db:"created_at" json:"accepted_at"`
}

// ConsentsOf lists what a customer has accepted, oldest first.
func ConsentsOf(tx *db.Tx, userID int64) []Consent {
	return db.All[Consent](tx, `SELECT t.kind, t.version, c.ip_address, c.user_agent, c.created_at
		FROM consents c JOIN legal_texts t ON t.id = c.legal_text_id WHERE c.user_id = ? ORDER BY c.id`, userID)
}

// requireConsent returns the ids of the texts in force, if those are the versions that were accepted. It needs the
// installation's lock, which keeps a new version from being published meanwhile.
func requireConsent(tx *db.Tx, accepted LegalVersions) (textIDs []int64, err error) {
	versions := map[LegalKind]int64{termsKind: accepted.Terms, privacyKind: accepted.Privacy}
	for _, kind := range []LegalKind{termsKind, privacyKind} {
		text := legalInForce(tx, kind)
		switch {
		case text.ID == 0:
			continue
		case versions[kind] == 0:
			return nil, fault.ConsentRequired.With(kind.title(), kind.versionName())
		case versions[kind] != text.Version:
			return nil, fault.ConsentOutdated.With(kind.title())
		}
		textIDs = append(textIDs, text.ID)
	}
	return textIDs, nil
}

func recordConsent(tx *db.Tx, by caller.Caller, userID int64, textIDs []int64) {
	for _, textID := range textIDs {
		tx.Exec(`INSERT INTO consents (user_id, legal_text_id, ip_address, user_agent, created_at) VALUES (?, ?, ?, ?, ?)`,
			userID, textID, by.IP, by.UserAgent, tx.Now())
	}
}
