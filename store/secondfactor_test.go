package store

import (
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/store/accounts"
	"cloudpc/store/internal/db"
)

// authenticator is the app of the super admin, who is signed in.
type authenticator struct {
	*fixture
	by       Caller
	secret   string
	recovery []string
}

func (f *fixture) signedInAdmin() Caller {
	grant := must(f.SignIn(f.ctx, Caller{}, Staff, "admin", password))
	return must(f.Authenticate(f.ctx, Staff, grant.TokenID))
}

func (f *fixture) beginSecondFactor() *authenticator {
	by := f.signedInAdmin()
	return &authenticator{fixture: f, by: by, secret: must(f.BeginSecondFactor(f.ctx, by, password, "cloudpc")).Secret}
}

func (f *fixture) withSecondFactor() *authenticator {
	app := f.beginSecondFactor()
	app.recovery = must(f.ConfirmSecondFactor(f.ctx, app.by, accounts.SecondFactorConfirmation{Code: app.code(0)})).Codes
	f.pass(5 * time.Minute)
	return app
}

// code is what the app shows so many steps from now.
func (a *authenticator) code(steps int) string {
	return must(totp.GenerateCode(a.secret, a.Now().Add(time.Duration(steps)*30*time.Second).Time()))
}

func (a *authenticator) signIn(code string) error {
	return errOf(a.SignInWithCode(a.ctx, Caller{}, Staff, "admin", password, code))
}

func TestASecondFactorCountsOnlyOnceItIsConfirmed(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app := f.beginSecondFactor()
		other := f.signedInAdmin()
		confirm := func(by Caller, code string) error {
			return errOf(f.ConfirmSecondFactor(f.ctx, by, accounts.SecondFactorConfirmation{Code: code}))
		}
		require.ErrorIs(t, errOf(f.BeginSecondFactor(f.ctx, other, "wrong", "cloudpc")), fault.WrongPassword)
		require.ErrorIs(t, confirm(other, app.code(0)), fault.SetupNotBegun)
		require.ErrorIs(t, confirm(app.by, app.code(5)), fault.InvalidParameter)
		assert.False(t, must(f.StaffAccount(f.ctx, 1)).SecondFactor)

		app.by.Once.Key = "a key"
		require.NoError(t, confirm(app.by, app.code(0)))
		assert.Zero(t, f.number(`SELECT COUNT(*) FROM idempotency_keys`), "the recovery codes are not kept")
		assert.True(t, must(f.StaffAccount(f.ctx, 1)).SecondFactor)
		require.ErrorIs(t, errOf(f.Authenticate(f.ctx, Staff, other.TokenID)), fault.Unauthenticated)
		require.ErrorIs(t, errOf(f.BeginSecondFactor(f.ctx, app.by, password, "cloudpc")), fault.SecondFactorIsOn)
		require.ErrorIs(t, errOf(f.SignIn(f.ctx, Caller{}, Staff, "admin", password)), fault.CodeRequired)
		require.ErrorIs(t, app.signIn(app.code(0)), fault.WrongCode, "the code that confirmed it is used up")
		f.requireCleanAudit()
	})
}

func TestEachCodeWorksOnce(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app := f.withSecondFactor()
		require.ErrorIs(t, app.signIn(app.code(-2)), fault.WrongCode)
		require.ErrorIs(t, app.signIn(app.code(2)), fault.WrongCode)
		require.ErrorIs(t, errOf(f.SignInWithCode(f.ctx, Caller{}, Staff, "admin", "wrong", app.code(-1))), fault.WrongPassword)
		require.NoError(t, app.signIn(app.code(-1)))
		for _, code := range []string{app.code(1)[:3] + " " + app.code(1)[3:], strings.ToUpper(app.recovery[0])} {
			errs := atOnce(3, func(int) error { return app.signIn(code) })
			assert.Equal(t, []int{1, 2}, []int{countIs(errs, nil), countIs(errs, fault.WrongCode)})
		}
		require.ErrorIs(t, app.signIn(app.code(0)), fault.WrongCode, "it is older than one that was taken")
		assert.EqualValues(t, 9, must(f.SecondFactorStatus(f.ctx, 1)).RecoveryCodesLeft)

		renewed := must(f.RenewRecoveryCodes(f.ctx, app.by, accounts.SecondFactorProof{Password: password, Code: app.recovery[1]}))
		require.ErrorIs(t, app.signIn(app.recovery[2]), fault.WrongCode)

		opts := f.opts
		opts.MasterKey = "the next master key"
		require.NoError(t, f.Rekey(f.ctx, opts.MasterKey))
		require.NoError(t, f.Close())
		f.Store = must(Open(f.ctx, opts))
		f.pass(time.Minute)
		require.NoError(t, app.signIn(app.code(0)))
		require.NoError(t, app.signIn(renewed.Codes[9]))
	})
}

func TestWrongCodesLeadToALockoutWhateverComesBetweenThem(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app := f.withSecondFactor()
		for range 6 {
			require.ErrorIs(t, app.signIn(""), fault.CodeRequired, "being asked is no failure")
		}
		for range 4 {
			require.ErrorIs(t, app.signIn(app.code(9)), fault.WrongCode)
			require.ErrorIs(t, app.signIn(""), fault.CodeRequired)
			require.ErrorIs(t, errOf(f.BeginSecondFactor(f.ctx, app.by, password, "cloudpc")), fault.SecondFactorIsOn)
		}
		wrong := accounts.SecondFactorProof{Password: password, Code: app.code(9)}
		require.ErrorIs(t, errOf(f.DisableSecondFactor(f.ctx, app.by, wrong)), fault.WrongCode)
		require.ErrorIs(t, app.signIn(app.recovery[0]), fault.AccountLocked)
		assert.Len(t, rows(f.Logins(Staff, 1, LoginFilter{Result: "wrong_code"})), 4)

		f.pass(30 * time.Minute)
		require.ErrorIs(t, app.signIn(app.code(9)), fault.WrongCode)
		require.NoError(t, app.signIn(app.recovery[0]))
	})
}

func TestOnlyProofOrTheCommandLineTurnsASecondFactorOff(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		app := f.withSecondFactor()
		disable := func(password, code string) error {
			return errOf(f.DisableSecondFactor(f.ctx, app.by, accounts.SecondFactorProof{Password: password, Code: code}))
		}
		require.ErrorIs(t, disable("wrong", app.code(0)), fault.WrongPassword)
		require.ErrorIs(t, disable(password, ""), fault.CodeRequired)
		require.NoError(t, disable(password, app.code(0)))
		require.ErrorIs(t, disable(password, app.code(1)), fault.SecondFactorIsOff)

		app = f.withSecondFactor()
		must(f.ResetPassword(f.ctx, f.owner, Staff, accounts.PasswordReset{Target: Target{ID: 1}, New: password}))
		require.ErrorIs(t, app.signIn(""), fault.CodeRequired)
		require.NoError(t, f.RescueStaff(f.ctx, "admin", password))
		require.NoError(t, app.signIn(""))
		assert.Zero(t, must(f.SecondFactorStatus(f.ctx, 1)))
		assert.Len(t, rows(f.AdminLogs(accounts.AdminLogFilter{Action: "disable_second_factor"})), 2)
	})
}

func TestAStaffSignInFromANewAddressRaisesAnAlert(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		alertsAfter := func(addresses ...string) []Alert {
			for _, ip := range addresses {
				must(f.SignIn(f.ctx, Caller{IP: ip}, Staff, "admin", password))
			}
			return rows(f.Alerts(AlertFilter{Kind: "staff_new_address"}))
		}
		assert.Empty(t, alertsAfter("192.0.2.1", "192.0.2.1"), "the first address is not news")
		f.sqlExec(`INSERT INTO login_log (realm, account_id, account, result, ip_address, user_agent, created_at)
			VALUES ('admin', 1, 'admin', 'success', '192.0.2.2', '', 1)`)
		assert.Empty(t, alertsAfter("192.0.2.2", "192.0.2.1"), "an earlier release has logged it")

		require.ErrorIs(t, errOf(f.SignIn(f.ctx, Caller{IP: "198.51.100.7"}, Staff, "admin", "wrong")), fault.WrongPassword)
		alerts := alertsAfter("198.51.100.7", "192.0.2.1", "198.51.100.7")
		require.Len(t, alerts, 1)
		assert.Contains(t, alerts[0].Content, "admin has signed in to the console from 198.51.100.7")
		assert.Len(t, alertsAfter("2001:db8::1", "192.0.2.1", "2001:db8::2"), 2, "one IPv6 network is one address")

		f.pass(time.Hour)
		f.update(func(tx *db.Tx) { accounts.Prune(tx, tx.Now()) })
		assert.Len(t, alertsAfter("198.51.100.7"), 3, "an address that the log has forgotten is new again")
	})
}
