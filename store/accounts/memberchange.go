package accounts

import (
	"cmp"
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// team is a locked customer, as the owner or a manager acts on it.
type team struct {
	*fleet.Payer
	by caller.Caller
}

// withTeam locks the caller's customer. It checks the caller's standing again, since hashing may have taken a while.
func withTeam(tx *db.Tx, by caller.Caller, fn func(team) error) error {
	return fleet.WithLivePayer(tx, by.WalletID(), func(payer *fleet.Payer) error {
		if payer.User.Status != wallet.Enabled {
			return fault.AccountDisabled
		}
		if by.Realm != caller.Customer {
			self, _ := wallet.ReadMember(tx, payer.User.ID, by.MemberID())
			if !self.IsActive() || self.Role != caller.Manager {
				return fault.Forbidden
			}
		}
		return fn(team{Payer: payer, by: by})
	})
}

// requireRuns keeps managers from changing managers, so that none can raise their own cap.
func requireRuns(by caller.Caller, role caller.TeamRole) error {
	if role == caller.Manager && by.Realm != caller.Customer {
		return fault.OwnerRunsManagers
	}
	return nil
}

// changeMember has the owner or a manager edit one of the members whom they run.
func changeMember(tx *db.Tx, by caller.Caller, memberID int64, edit func(*wallet.Member)) error {
	return withTeam(tx, by, func(t team) error {
		before, found := wallet.ReadMember(tx, t.User.ID, memberID)
		if !found || before.DeletedAt != 0 {
			return fault.MemberNotFound
		}
		after := before
		edit(&after)
		if err := cmp.Or(requireRuns(by, before.Role), requireRuns(by, after.Role)); err != nil {
			return err
		}
		if after.Role == caller.Manager && before.Role != caller.Manager {
			// Another manager may have chosen the address, and must not be able to reset this one's password.
			after.EmailUnconfirmed = after.Email != ""
		}
		saveMember(t.Payer, by, before, after)
		return nil
	})
}

// saveMember writes and logs a change, and does what follows from it for the member's sign-ins and PC.
func saveMember(payer *fleet.Payer, by caller.Caller, before, after wallet.Member) {
	if after == before {
		return
	}
	tx := payer.Tx()
	payer.ChargeDueMinutes() // The minutes that have begun fall under the old caps.
	after.UpdatedAt = tx.Now()
	db.Save(tx, "members", before.ID, before, after)
	if !after.IsActive() || after.PasswordHash != before.PasswordHash {
		revokeTokens(tx, caller.Member, before.ID)
	}
	if after.Phone != before.Phone || after.Email != before.Email || after.EmailUnconfirmed {
		voidResetLinks(tx, caller.Member, before.ID)
	}
	logMemberDifferences(tx, by, &before, &after)
	payer.FollowMemberChange(by, before)
}

// MemberChange is what the owner or a manager may change of a member. Absent fields stay as they are.
type MemberChange struct {
	db.Target
	Name       *string       `json:"name" in:"min=1,max=50"`
	Phone      *string       `json:"phone" in:"phone"`
	Password   string        `json:"password" in:"password" doc:"Resets it, and signs the member out."`
	Role       *MemberRole   `json:"role"`
	DailyCap   *money.Amount `json:"daily_cap" in:"fen,max=1000000" doc:"0 removes the cap."`
	MonthlyCap *money.Amount `json:"monthly_cap" in:"fen,max=1000000" doc:"0 removes the cap."`
	Status     *int64        `json:"status" in:"max=1" doc:"0 signs the member out, stops their PC and resets its desktop password."`
}

func (in MemberChange) applyTo(m *wallet.Member) {
	db.SetIfGiven(&m.Name, in.Name)
	db.SetIfGiven(&m.Phone, in.Phone)
	db.SetIfGiven(&m.Role, (*caller.TeamRole)(in.Role))
	db.SetIfGiven(&m.DailyCap, in.DailyCap)
	db.SetIfGiven(&m.MonthlyCap, in.MonthlyCap)
	db.SetIfGiven(&m.Status, in.Status)
}

// UpdateTeamMember changes a member of the caller's team.
func (s *Store) UpdateTeamMember(ctx context.Context, by caller.Caller, in MemberChange) (TeamMember, error) {
	if in.Password == "" {
		return db.Write(ctx, s.db, by, func(tx *db.Tx) (TeamMember, error) { return updateMember(tx, by, in, "") })
	}
	updated, err := s.writeWithPassword(ctx, by, in.Password, func(tx *db.Tx, hash string) (TeamMember, error) {
		return updateMember(tx, by, in, hash)
	})
	return updated.TeamMember, err
}

// updateMember keeps the password if the hash is empty.
func updateMember(tx *db.Tx, by caller.Caller, in MemberChange, passwordHash string) (TeamMember, error) {
	if in.Phone != nil {
		tx.LockInstallation()
	}
	current, err := findMember(tx, by.WalletID(), in.ID)
	if err != nil {
		return current, err
	}
	if in.Phone != nil && *in.Phone != current.Phone {
		if err := claimPhone(tx, *in.Phone); err != nil {
			return TeamMember{}, err
		}
	}
	if passwordHash != "" {
		clearLockout(tx, caller.Member, current.Phone)
	}
	err = changeMember(tx, by, in.ID, func(m *wallet.Member) {
		in.applyTo(m)
		if passwordHash != "" {
			m.PasswordHash = passwordHash
			m.MustChangePassword = true
		}
	})
	if err != nil {
		return TeamMember{}, err
	}
	return findMember(tx, by.WalletID(), in.ID)
}

// MemberPasswordReset is a password that the owner or a manager sets for a member.
type MemberPasswordReset struct {
	db.Target
	Password string `json:"password" alias:"new_password" in:"password" doc:"If absent, one is made up."`
}

// ResetMemberPassword sets a member's password, revokes their tokens and lifts their lockout.
func (s *Store) ResetMemberPassword(ctx context.Context, by caller.Caller, in MemberPasswordReset) (MemberWithPassword, error) {
	return s.writeWithPassword(ctx, by, in.Password, func(tx *db.Tx, hash string) (TeamMember, error) {
		return updateMember(tx, by, MemberChange{Target: in.Target}, hash)
	})
}

// RemoveMember frees a member's place and phone number. Their PC stops and keeps its disk, and their records stay.
func (s *Store) RemoveMember(ctx context.Context, by caller.Caller, in db.Target) (db.Ref, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		return db.Ref(in), changeMember(tx, by, in.ID, func(m *wallet.Member) { markRemoved(tx, m) })
	})
}

func markRemoved(tx *db.Tx, m *wallet.Member) {
	m.DeletedAt = tx.Now()
	m.Status = wallet.Disabled
	m.PasswordHash = ""
	m.Email = ""
}

// removeAllMembers is for a customer whose account is being closed.
func removeAllMembers(payer *fleet.Payer, by caller.Caller) {
	tx := payer.Tx()
	for _, before := range db.All[wallet.Member](tx, `SELECT * FROM members WHERE user_id = ? AND deleted_at = 0`, payer.User.ID) {
		after := before
		markRemoved(tx, &after)
		saveMember(payer, by, before, after)
	}
}

// updateOwnMember is UpdateProfile for a member. A client may send the company's name back, but not another.
func updateOwnMember(payer *fleet.Payer, by caller.Caller, in ProfileChange, standing emailStanding) error {
	before, _ := wallet.ReadMember(payer.Tx(), payer.User.ID, by.MemberID())
	renamesCompany := in.CompanyName != nil && *in.CompanyName != payer.User.CompanyName
	if !before.IsActive() || renamesCompany {
		return fault.Forbidden
	}
	after := before
	db.SetIfGiven(&after.Name, in.ContactName)
	db.SetIfGiven(&after.Email, in.Email)
	db.SetIfGiven(&after.Language, in.Language)
	if after.Email != before.Email {
		tellOldAddress(payer.Tx(), messages.Recipient{ID: before.UserID, MemberID: before.ID, Email: before.Email}, before.EmailUnconfirmed)
		after.EmailUnconfirmed = after.Email != ""
	}
	if standing == confirmedEmail {
		after.EmailUnconfirmed = false
	}
	saveMember(payer, by, before, after)
	return nil
}
