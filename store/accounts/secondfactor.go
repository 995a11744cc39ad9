package accounts

import (
	"context"
	"fmt"
	"strings"

	"github.com/pquerna/otp/totp"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// SecondFactorStatus is how a staff account's second factor stands.
type SecondFactorStatus struct {
	EnabledAt         instant.Instant `json:"enabled_at" doc:"null while it is off."`
	RecoveryCodesLeft int64           `json:"recovery_codes_left"`
}

// SecondFactorStatus reads that of one of the staff.
func (s *Store) SecondFactorStatus(ctx context.Context, adminID int64) (SecondFactorStatus, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (SecondFactorStatus, error) {
		return SecondFactorStatus{
			EnabledAt:         secondFactorOf(tx, adminID).EnabledAt,
			RecoveryCodesLeft: tx.Int(`SELECT COUNT(*) FROM recovery_codes WHERE admin_id = ?`, adminID),
		}, nil
	})
}

// changeSecondFactor runs change on the caller's second factor, under their account's lock.
func changeSecondFactor[T any](ctx context.Context, d *db.DB, by caller.Caller, change func(*db.Tx, secondFactor) (T, error)) (T, error) {
	by.Once = caller.Once{} // The results are secrets, which must not be kept for a repeat.
	return adminlog.Write(ctx, d, by, func(tx *db.Tx) (refused T, _ error) {
		lockAccountRow(tx, caller.Staff, by.ID)
		if !hasToken(tx, by) {
			return refused, fault.Unauthenticated // Somebody has reset the password meanwhile.
		}
		return change(tx, secondFactorOf(tx, by.ID))
	})
}

func logSecondFactorChange(tx *db.Tx, by caller.Caller, action string, adminID int64) {
	adminlog.Record(tx, by, adminlog.Change{Action: action, TargetType: "admin", TargetID: adminID})
}

// SecondFactorSetup is what an authenticator app needs.
type SecondFactorSetup struct {
	Secret string `json:"secret" doc:"Base32, for typing in."`
	URI    string `json:"otpauth_uri" doc:"For a QR code."`
}

// BeginSecondFactor makes a secret, which counts only once the same sign-in has confirmed it. It asks for the password,
// so that whoever finds a console open cannot shut its owner out. The app lists the account under the issuer.
func (s *Store) BeginSecondFactor(ctx context.Context, by caller.Caller, password, issuer string) (SecondFactorSetup, error) {
	if err := s.confirmPassword(ctx, by, password); err != nil {
		return SecondFactorSetup{}, err
	}
	withoutColons := strings.NewReplacer(":", " ") // A colon parts the two names in the URI.
	key, err := totp.Generate(totp.GenerateOpts{
		Issuer: withoutColons.Replace(issuer), AccountName: withoutColons.Replace(by.Name), Period: codeStepSeconds,
	})
	if err != nil {
		return SecondFactorSetup{}, fmt.Errorf("making the secret: %w", err)
	}
	return changeSecondFactor(ctx, s.db, by, func(tx *db.Tx, factor secondFactor) (SecondFactorSetup, error) {
		if factor.isOn() {
			return SecondFactorSetup{}, fault.SecondFactorIsOn
		}
		sealed, err := tx.Seal(key.Secret(), secondFactorPurpose(by.ID))
		if err != nil {
			return SecondFactorSetup{}, err
		}
		deleteSecondFactor(tx, by.ID)
		tx.Exec(`INSERT INTO second_factors (admin_id, secret, setup_token_id) VALUES (?, ?, ?)`, by.ID, sealed, by.TokenID)
		return SecondFactorSetup{Secret: key.Secret(), URI: key.URL()}, nil
	})
}

// SecondFactorConfirmation shows that the app has the secret.
type SecondFactorConfirmation struct {
	Code string `json:"code" in:"required,narrow,max=40"`
}

// ConfirmSecondFactor turns the second factor on, and ends the caller's other sign-ins, which have not passed it. A
// wrong code does not count toward the lockout, since this sign-in has just been shown the secret.
func (s *Store) ConfirmSecondFactor(ctx context.Context, by caller.Caller, in SecondFactorConfirmation) (RecoveryCodes, error) {
	return changeSecondFactor(ctx, s.db, by, func(tx *db.Tx, factor secondFactor) (RecoveryCodes, error) {
		if factor.isOn() {
			return RecoveryCodes{}, fault.SecondFactorIsOn
		}
		if factor.SetupTokenID != by.TokenID {
			return RecoveryCodes{}, fault.SetupNotBegun
		}
		isRight, err := factor.useCode(tx, in.Code)
		if err != nil {
			return RecoveryCodes{}, err
		}
		if !isRight {
			return RecoveryCodes{}, fault.Field("code", i18n.T("不正确。请输入应用当前显示的 6 位数字，并确认手机的时间准确",
				"is wrong. Type the 6 digits that the app shows now, and check the phone's clock"))
		}
		tx.Exec(`UPDATE second_factors SET enabled_at = ?, setup_token_id = '' WHERE admin_id = ?`, tx.Now(), by.ID)
		tx.Exec(`DELETE FROM tokens WHERE realm = ? AND account_id = ? AND id <> ?`, caller.Staff, by.ID, by.TokenID)
		logSecondFactorChange(tx, by, "enable_second_factor", by.ID)
		return factor.replaceRecoveryCodes(tx), nil
	})
}

// SecondFactorProof is what a change to a second factor asks for. Wrong ones count toward the lockout.
type SecondFactorProof struct {
	Password string `json:"password" in:"required,secret"`
	Code     string `json:"code" in:"required,narrow,max=40" doc:"From the authenticator app, or a recovery code."`
}

// RenewRecoveryCodes replaces all of the caller's recovery codes.
func (s *Store) RenewRecoveryCodes(ctx context.Context, by caller.Caller, in SecondFactorProof) (RecoveryCodes, error) {
	if err := s.confirmCaller(ctx, by, proof{password: in.Password, code: in.Code, checksCode: true}); err != nil {
		return RecoveryCodes{}, err
	}
	return changeSecondFactor(ctx, s.db, by, func(tx *db.Tx, factor secondFactor) (RecoveryCodes, error) {
		if !factor.isOn() {
			return RecoveryCodes{}, fault.SecondFactorIsOff
		}
		logSecondFactorChange(tx, by, "renew_recovery_codes", by.ID)
		return factor.replaceRecoveryCodes(tx), nil
	})
}

// DisableSecondFactor turns the caller's second factor off.
func (s *Store) DisableSecondFactor(ctx context.Context, by caller.Caller, in SecondFactorProof) (db.Ref, error) {
	if err := s.confirmCaller(ctx, by, proof{password: in.Password, code: in.Code, checksCode: true}); err != nil {
		return db.Ref{}, err
	}
	return changeSecondFactor(ctx, s.db, by, func(tx *db.Tx, factor secondFactor) (db.Ref, error) {
		if !factor.isOn() {
			return db.Ref{}, fault.SecondFactorIsOff
		}
		deleteSecondFactor(tx, by.ID)
		logSecondFactorChange(tx, by, "disable_second_factor", by.ID)
		return db.Ref{ID: by.ID}, nil
	})
}

// deleteSecondFactor takes the recovery codes with it.
func deleteSecondFactor(tx *db.Tx, adminID int64) {
	tx.Exec(`DELETE FROM second_factors WHERE admin_id = ?`, adminID)
}
