package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
)

func TestLockoutTreatsUnknownAccountsAlike(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		f.configure(func(s *Settings) { s.MaxLoginAttempts = 2 })
		signIn := func(name, password string) error { return errOf(f.SignIn(f.ctx, Caller{}, Staff, name, password)) }
		for _, name := range []string{"admin", "nobody"} {
			require.ErrorIs(t, signIn(name, "wrong"), fault.WrongPassword)
			require.ErrorIs(t, signIn(name, "wrong"), fault.WrongPassword)
		}
		require.ErrorIs(t, signIn("ADMIN", password), fault.AccountLocked)
		assert.Equal(t, signIn("admin", password), signIn("nobody", password))
		assert.Equal(t, f.Now().Add(30*time.Minute), must(f.StaffAccount(f.ctx, 1)).LockedUntil)

		f.pass(30 * time.Minute)
		require.ErrorIs(t, signIn("admin", "wrong"), fault.WrongPassword)
		require.NoError(t, signIn("admin", password))
		require.ErrorIs(t, signIn("admin", "wrong"), fault.WrongPassword, "a success starts the count again")
		assert.Len(t, rows(f.Logins(Staff, 0, LoginFilter{})), 5, "what a stranger typed is not kept")
	})
}

func TestGuessesSentAtOnceAreCounted(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		errs := atOnce(20, func(int) error { return errOf(f.SignIn(f.ctx, Caller{}, Staff, "admin", "wrong")) })
		assert.Equal(t, []int{5, 15}, []int{countIs(errs, fault.WrongPassword), countIs(errs, fault.AccountLocked)})
		require.NoError(t, f.RescueStaff(f.ctx, "admin", "another"))
		require.NoError(t, errOf(f.SignIn(f.ctx, Caller{}, Staff, "admin", "another")))
		require.ErrorIs(t, f.RescueStaff(f.ctx, "nobody", "another"), fault.AdminNotFound)
	})
}

func TestTokensExpire(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		f.configure(func(s *Settings) { s.TokenHours = 2 })
		g := must(f.SignIn(f.ctx, Caller{}, Staff, "admin", password))
		require.ErrorIs(t, errOf(f.Authenticate(f.ctx, Customer, g.TokenID)), fault.Unauthenticated)
		f.pass(2*time.Hour - time.Second)
		assert.Equal(t, SuperAdmin, must(f.Authenticate(f.ctx, Staff, g.TokenID)).Role)
		f.pass(time.Second)
		require.ErrorIs(t, errOf(f.Authenticate(f.ctx, Staff, g.TokenID)), fault.Unauthenticated)
	})
}

func TestSuperAdminsCannotRemoveEachOtherAtOnce(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		must(f.CreateStaff(f.ctx, f.owner, NewMember{Username: "second", Password: password, Role: SuperAdmin}))
		errs := atOnce(2, func(i int) error {
			return errOf(f.DeleteStaff(f.ctx, Caller{Realm: Staff, ID: int64(1 + i)}, Target{ID: int64(2 - i)}))
		})
		assert.Equal(t, []int{1, 1}, []int{countIs(errs, nil), countIs(errs, fault.LastSuperAdmin)})
		f.requireCleanAudit()
	})
}
