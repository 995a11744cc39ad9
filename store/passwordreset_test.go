package store

import (
	"fmt"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/store/accounts"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

const resetPage = "https://pc.example.com/reset-password"

// setEmail signs in and sets an address with the password.
func (f *fixture) setEmail(person Caller, email string) {
	person.TokenID = must(f.SignIn(f.ctx, Caller{}, Customer, f.phoneOf(person), password)).TokenID
	must(f.ConfirmEmail(f.ctx, person, accounts.EmailChange{Email: email, Password: password}))
}

// getsResetLink asks for a link an hour later, when the limits allow it.
func (f *fixture) getsResetLink(person Caller) bool {
	f.pass(time.Hour)
	before := len(f.resetLetters())
	require.NoError(f.t, f.RequestResetLink(f.ctx, f.phoneOf(person), resetPage))
	return len(f.resetLetters()) > before
}

func (f *fixture) phoneOf(person Caller) string { return must(f.OwnProfile(f.ctx, person)).Phone }

// resetLetters lists them newest first.
func (f *fixture) resetLetters() (letters []messages.Delivery) {
	for _, d := range rows(f.Deliveries(DeliveryFilter{})) {
		if d.Kind == accounts.ResetLetterKind {
			letters = append(letters, d)
		}
	}
	return letters
}

// linkIn does what the sender of mail does.
func (f *fixture) linkIn(letter messages.Delivery) accounts.ResetLink {
	content := must(f.AddResetLink(f.ctx, letter))
	return accounts.ResetLink{Token: regexp.MustCompile(resetPage + `#(\w+)`).FindStringSubmatch(content)[1]}
}

func (f *fixture) resetLinkFor(person Caller) accounts.ResetLink {
	require.NoError(f.t, f.RequestResetLink(f.ctx, f.phoneOf(person), resetPage))
	return f.linkIn(f.resetLetters()[0])
}

func (f *fixture) useLink(link accounts.ResetLink) error {
	return f.UseResetLink(f.ctx, Caller{IP: "192.0.2.9"}, accounts.ResetByLink{ResetLink: link, New: "chosen anew"})
}

func TestAResetLinkWorksOnceAndEndsSignInsAndALockout(t *testing.T) {
	withWebhook := func(o *Options) { o.Channels.NoticeWebhook = true }
	both(t, func(t *testing.T, f *fixture) {
		f.configure(func(s *Settings) { s.MaxLoginAttempts = 1 })
		owner := f.customer("0")
		for i, person := range []Caller{owner, f.member(owner)} {
			email := fmt.Sprint(i, "@example.com")
			f.setEmail(person, email)
			signIn := func(password string) (Grant, error) {
				return f.SignIn(f.ctx, Caller{}, Customer, f.phoneOf(person), password)
			}
			earlier := must(signIn(password))
			require.ErrorIs(t, errOf(signIn("wrong")), fault.WrongPassword)

			older := f.resetLinkFor(person)
			link := f.resetLinkFor(person)
			letter := f.resetLetters()[0]
			resent := f.linkIn(letter)
			assert.Equal(t, []any{messages.Mail, email}, []any{letter.Channel, letter.Recipient})
			assert.Len(t, f.resetLetters(), 2*(i+1), "no webhook gets one")
			assert.NotContains(t, letter.Content, f.phoneOf(person))
			assert.Zero(t, f.countNotices(person, accounts.ResetLetterKind))
			require.NoError(t, f.CheckResetLink(f.ctx, link))
			require.ErrorIs(t, errOf(signIn(password)), fault.AccountLocked, "asking changes nothing")

			errs := atOnce(4, func(int) error { return f.useLink(link) })
			assert.Equal(t, 3, countIs(errs, fault.ResetLinkInvalid))
			require.ErrorIs(t, f.useLink(older), fault.ResetLinkInvalid)
			require.ErrorIs(t, f.useLink(resent), fault.ResetLinkInvalid)
			require.ErrorIs(t, errOf(f.Authenticate(f.ctx, person.Realm, earlier.TokenID)), fault.Unauthenticated)
			require.NoError(t, errOf(signIn("chosen anew")))
			assert.EqualValues(t, 1, f.countNotices(person, "password_reset"))
		}
	}, withMail, withWebhook)
}

func TestAnAddressSetWithoutThePasswordGetsNoResetLink(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		owner := f.customer("0")
		for _, person := range []Caller{owner, f.member(owner)} {
			change := func(email string) bool {
				return must(f.UpdateProfile(f.ctx, person, accounts.ProfileChange{Email: &email})).EmailUnconfirmed
			}
			f.setEmail(person, "own@example.com")
			assert.False(t, change("own@example.com"), "a form sends the same address back")
			assert.True(t, f.getsResetLink(person))

			assert.True(t, change("borrower@example.com"))
			told := rows(f.Deliveries(DeliveryFilter{}))[0]
			assert.Equal(t, []string{"email_changed", "own@example.com"}, []string{told.Kind, told.Recipient})
			f.pass(365 * 24 * time.Hour)
			assert.True(t, change("borrower@example.com"))
			assert.False(t, f.getsResetLink(person), "neither waiting nor saving again confirms it")

			confirm := func(typed string) error {
				return errOf(f.ConfirmEmail(f.ctx, person, accounts.EmailChange{Email: "borrower@example.com", Password: typed}))
			}
			require.ErrorIs(t, confirm("wrong"), fault.WrongPassword)
			require.ErrorIs(t, confirm(password), fault.Unauthenticated, "this caller has no sign-in")
			assert.False(t, f.getsResetLink(person))
			assert.False(t, change(""))
			assert.EqualValues(t, 1, f.countNotices(person, "email_changed"), "an unconfirmed address is not told")

			change("new@example.com")
			f.setEmail(person, "new@example.com")
			assert.True(t, f.getsResetLink(person))
			f.setEmail(person, "newer@example.com")
			f.setEmail(person, "newest@example.com")
			assert.EqualValues(t, 2, f.countNotices(person, "email_changed"), "one notice an hour")
		}
	}, withMail)
}

func TestAnAddressThatOthersSet(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		owner := f.customer("0")
		f.setEmail(owner, "own@example.com")
		byStaff := func(email string) {
			must(f.UpdateUser(f.ctx, f.owner, accounts.UserChange{Target: Target{ID: owner.ID}, ProfileChange: accounts.ProfileChange{Email: &email}}))
		}
		byStaff("corrected@example.com")
		assert.Equal(t, "own@example.com", rows(f.Deliveries(DeliveryFilter{}))[0].Recipient)
		assert.True(t, f.getsResetLink(owner))
		must(f.UpdateProfile(f.ctx, owner, accounts.ProfileChange{Email: new("borrower@example.com")}))
		byStaff("borrower@example.com")
		assert.False(t, f.getsResetLink(owner), "staff who save the form have not vouched for the address in it")

		manager := f.memberAs(owner, accounts.RoleManager)
		added := must(f.AddMember(f.ctx, manager, accounts.NewMember{Name: "New", Phone: "13700000000", Password: password, Email: "manager@example.com"}))
		member := Caller{Realm: manager.Realm, ID: added.ID, UserID: owner.ID}
		link := f.resetLinkFor(member)
		must(f.UpdateTeamMember(f.ctx, owner, accounts.MemberChange{Target: Target{ID: member.ID}, Role: new(accounts.RoleManager)}))
		require.ErrorIs(t, f.useLink(link), fault.ResetLinkInvalid)
		assert.False(t, f.getsResetLink(member), "no manager can reset another's password")
		f.setEmail(member, "promoted@example.com")
		assert.True(t, f.getsResetLink(member))
	}, withMail)
}

func TestWhatVoidsAResetLink(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		changeUser := func(owner Caller, change accounts.UserChange) {
			change.ID = owner.ID
			must(f.UpdateUser(f.ctx, f.owner, change))
		}
		changeMember := func(owner, member Caller, change accounts.MemberChange) {
			change.ID = member.ID
			must(f.UpdateTeamMember(f.ctx, owner, change))
		}
		newPhone := func() *string { return new(fmt.Sprint(13900000000 + f.phones.Add(1))) }
		causes := map[string]func(owner, member Caller){
			"an hour": func(_, _ Caller) { f.pass(time.Minute) },
			"a password": func(owner, member Caller) {
				must(f.ResetPassword(f.ctx, f.owner, Customer, accounts.PasswordReset{Target: Target{ID: owner.ID}, New: "another"}))
				changeMember(owner, member, accounts.MemberChange{Password: "another"})
			},
			"a phone": func(owner, member Caller) {
				changeUser(owner, accounts.UserChange{Phone: newPhone()})
				changeMember(owner, member, accounts.MemberChange{Phone: newPhone()})
			},
			"an address, even if it is changed back": func(owner, member Caller) {
				for _, person := range []Caller{owner, member} {
					f.setEmail(person, "other@example.com")
					f.setEmail(person, "own@example.com")
				}
			},
			"disabling, even for a moment": func(owner, _ Caller) {
				changeUser(owner, accounts.UserChange{Status: new(int64(0))})
				changeUser(owner, accounts.UserChange{Status: new(int64(1))})
			},
			"a restore": func(_, _ Caller) { require.NoError(t, f.PrepareRestore(f.ctx, f.Now())) },
		}
		for name, cause := range causes {
			owner := f.customer("0")
			member := f.member(owner)
			f.setEmail(owner, "own@example.com")
			f.setEmail(member, "own@example.com")
			links := []accounts.ResetLink{f.resetLinkFor(owner), f.resetLinkFor(member)}
			f.pass(59 * time.Minute)
			f.setEmail(owner, "own@example.com") // Saving a form unchanged voids nothing.
			for _, link := range links {
				require.NoError(t, f.CheckResetLink(f.ctx, link), name)
			}
			cause(owner, member)
			for i, link := range links {
				require.ErrorIs(t, f.useLink(link), fault.ResetLinkInvalid, name)
				require.ErrorIs(t, errOf(f.AddResetLink(f.ctx, f.resetLetters()[i])), fault.ResetLinkInvalid, name)
			}
		}
		f.pass(25 * time.Hour)
		f.update(func(tx *db.Tx) { accounts.Prune(tx, 0) })
		assert.Zero(t, f.number(`SELECT (SELECT COUNT(*) FROM reset_requests) + (SELECT COUNT(*) FROM reset_tokens)`))
	}, withMail)
}

func TestRequestsForResetLinksAreLimitedAlikeForEveryPhone(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		reachable := f.customer("0")
		f.setEmail(reachable, "own@example.com")
		disabled := f.customer("0")
		f.setEmail(disabled, "disabled@example.com")
		phones := []string{f.phoneOf(reachable), f.phoneOf(disabled), f.phoneOf(f.customer("0")), "13700000000"}
		must(f.SetUserStatus(f.ctx, f.owner, accounts.BulkStatus{UserIDs: []int64{disabled.ID}}))
		request := func(phone string) error { return f.RequestResetLink(f.ctx, phone, resetPage) }
		for _, allowed := range []int{3, 3, 3, 1, 0} {
			for _, phone := range phones {
				errs := atOnce(4, func(int) error { return request(phone) })
				assert.Equal(t, 4-allowed, countIs(errs, fault.RateLimited))
				assert.Equal(t, request(phones[0]), request(phone))
			}
			f.pass(time.Hour)
		}
		assert.Len(t, f.resetLetters(), 10)

		for i := range 11 {
			namesake := f.customer("0")
			f.setEmail(namesake, fmt.Sprintf("Own+%d@example.com", i))
			require.NoError(t, request(f.phoneOf(namesake)))
		}
		assert.Len(t, f.resetLetters(), 20, "more accounts bring one mailbox no more letters")
		f.pass(19 * time.Hour)
		require.NoError(t, f.useLink(f.resetLinkFor(reachable)))
	}, withMail)
}
