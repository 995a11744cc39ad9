package accounts

import (
	"crypto/subtle"
	"fmt"
	"strings"

	"github.com/pquerna/otp/hotp"

	"cloudpc/internal/instant"
	"cloudpc/internal/secret"
	"cloudpc/store/internal/db"
)

const (
	codeStepSeconds   = 30
	recoveryCodeCount = 10
)

// secondFactor is a row of second_factors. It is changed only under the lock of its account's row.
type secondFactor struct {
	AdminID      int64           `db:"admin_id"`
	SealedSecret string          `db:"secret"`
	SetupTokenID string          `db:"setup_token_id"`
	EnabledAt    instant.Instant `db:"enabled_at"`
	LastStep     int64           `db:"last_step"`
	WrongCodes   int64           `db:"wrong_codes"`
}

// secondFactorOf is the zero value for an account that has none.
func secondFactorOf(tx *db.Tx, adminID int64) (factor secondFactor) {
	tx.Get(&factor, `SELECT * FROM second_factors WHERE admin_id = ?`, adminID)
	return factor
}

func (f secondFactor) isOn() bool { return f.EnabledAt != 0 }

func secondFactorPurpose(adminID int64) string { return fmt.Sprintf("second factor %d", adminID) }

func (f secondFactor) openSecret(tx *db.Tx) (string, error) {
	key, err := tx.Box().Open(f.SealedSecret, secondFactorPurpose(f.AdminID))
	if err != nil {
		return "", fmt.Errorf("opening the second factor of staff account %d: %w", f.AdminID, err)
	}
	return key, nil
}

// ResealSecondFactors seals every secret of a second factor under a new master key.
func ResealSecondFactors(tx *db.Tx, newBox secret.Box) error {
	for _, factor := range db.All[secondFactor](tx, `SELECT * FROM second_factors`) {
		key, err := factor.openSecret(tx)
		if err != nil {
			return err
		}
		tx.Exec(`UPDATE second_factors SET secret = ? WHERE admin_id = ?`, newBox.Seal(key, secondFactorPurpose(factor.AdminID)), factor.AdminID)
	}
	return nil
}

// useCode reports whether an app's code or a recovery code is right, and if so uses it up.
func (f secondFactor) useCode(tx *db.Tx, typed string) (bool, error) {
	deleted := tx.Exec(`DELETE FROM recovery_codes WHERE admin_id = ? AND code_hash = ?`, f.AdminID, f.recoveryCodeHash(tx, typed))
	if deleted > 0 {
		return true, nil
	}
	key, err := f.openSecret(tx)
	if err != nil {
		return false, err
	}
	// A step to either side allows for slow typing and a clock that is a little off. No step is taken twice.
	now := tx.Now().Seconds() / codeStepSeconds
	for step := now + 1; step >= max(now-1, f.LastStep+1); step-- {
		code, err := hotp.GenerateCode(key, uint64(step))
		if err != nil {
			return false, fmt.Errorf("working out the code: %w", err)
		}
		if subtle.ConstantTimeCompare([]byte(code), []byte(plainCode(typed))) == 1 {
			tx.Exec(`UPDATE second_factors SET last_step = ? WHERE admin_id = ?`, step, f.AdminID)
			return true, nil
		}
	}
	return false, nil
}

// plainCode drops the spaces and hyphens with which codes are shown.
func plainCode(typed string) string {
	return strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(typed, "-", " ")), ""))
}

func (f secondFactor) recoveryCodeHash(tx *db.Tx, code string) string {
	return tx.MAC("recovery code", f.AdminID, plainCode(code))
}

// RecoveryCodes are shown once. Each stands in for the authenticator app once.
type RecoveryCodes struct {
	Codes []string `json:"recovery_codes"`
}

func (f secondFactor) replaceRecoveryCodes(tx *db.Tx) (fresh RecoveryCodes) {
	tx.Exec(`DELETE FROM recovery_codes WHERE admin_id = ?`, f.AdminID)
	for range recoveryCodeCount {
		code := strings.Join([]string{secret.Token(2), secret.Token(2), secret.Token(2), secret.Token(2)}, "-")
		tx.Exec(`INSERT INTO recovery_codes (admin_id, code_hash) VALUES (?, ?)`, f.AdminID, f.recoveryCodeHash(tx, code))
		fresh.Codes = append(fresh.Codes, code)
	}
	return fresh
}
