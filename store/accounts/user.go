package accounts

import (
	"context"
	"slices"

	"cloudpc/internal/fault"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// userLogValues is what the admin log shows of a customer.
func userLogValues(tx *db.Tx, u *wallet.User) adminlog.Values {
	maxMembers := settings.Of(tx).DefaultMaxMembers
	if u.MaxMembersPinned {
		maxMembers = u.MaxMembers
	}
	return adminlog.Values{
		"company_name": u.CompanyName, "contact_name": u.ContactName, "phone": u.Phone, "email": u.Email, "max_images": u.MaxImages,
		"language": u.Language, "status": u.Status, "tier": u.Tier, "tier_pinned": u.TierPinned,
		"max_members": maxMembers, "max_members_pinned": u.MaxMembersPinned,
	}
}

// changeUser runs change under the customer's lock, and returns the profile as it is afterwards.
func changeUser(tx *db.Tx, userID int64, change func(*fleet.Payer) error) (Profile, error) {
	if err := fleet.WithLivePayer(tx, userID, change); err != nil {
		return Profile{}, err
	}
	return ProfileOf(tx, userID)
}

// ProfileChange is what customers may change of their own account. Absent fields stay as they are.
type ProfileChange struct {
	CompanyName *string          `json:"company_name" in:"min=1,max=100"`
	ContactName *string          `json:"contact_name" in:"min=1,max=50"`
	Email       *string          `json:"email" in:"email,max=254" doc:"Empty removes it. One that a customer sets here gets no reset link until PUT /api/user/email confirms it."`
	Language    *wallet.Language `json:"language"`
}

// UpdateProfile changes the caller's own account. A new e-mail address is unconfirmed.
func (s *Store) UpdateProfile(ctx context.Context, by caller.Caller, in ProfileChange) (Profile, error) {
	return s.changeOwnProfile(ctx, by, func(payer *fleet.Payer) error { return applyOwnChange(payer, by, in, unconfirmedEmail) })
}

// changeOwnProfile is changeUser for an owner or a member, who gets their own profile back.
func (s *Store) changeOwnProfile(ctx context.Context, by caller.Caller, change func(*fleet.Payer) error) (Profile, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (Profile, error) {
		if err := fleet.WithLivePayer(tx, by.WalletID(), change); err != nil {
			return Profile{}, err
		}
		return profileOfPerson(tx, by.WalletID(), by.MemberID())
	})
}

func applyOwnChange(payer *fleet.Payer, by caller.Caller, in ProfileChange, standing emailStanding) error {
	if by.Realm == caller.Member {
		return updateOwnMember(payer, by, in, standing)
	}
	applyProfileChange(payer, in, standing)
	if standing == confirmedEmail {
		payer.User.EmailUnconfirmed = false
	}
	return nil
}

// applyProfileChange leaves the standing of an address that stays the same, since forms send it back with other changes.
func applyProfileChange(payer *fleet.Payer, in ProfileChange, standing emailStanding) {
	u := &payer.User
	if in.Email != nil && *in.Email != u.Email {
		voidResetLinks(payer.Tx(), caller.Customer, u.ID)
		tellOldAddress(payer.Tx(), messages.Recipient{ID: u.ID, Email: u.Email}, u.EmailUnconfirmed)
		u.EmailUnconfirmed = *in.Email != "" && standing == unconfirmedEmail
	}
	db.SetIfGiven(&u.CompanyName, in.CompanyName)
	db.SetIfGiven(&u.ContactName, in.ContactName)
	db.SetIfGiven(&u.Email, in.Email)
	db.SetIfGiven(&u.Language, in.Language)
	u.UpdatedAt = payer.Tx().Now()
}

// DailyCap limits what a customer spends in a day.
type DailyCap struct {
	Cap money.Amount `json:"daily_cap" in:"required,fen,max=1000000" doc:"0 removes the cap."`
}

// SetDailyCap changes the caller's cap, which applies from the next minute on.
func (s *Store) SetDailyCap(ctx context.Context, by caller.Caller, in DailyCap) (Profile, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (Profile, error) {
		return changeUser(tx, by.WalletID(), func(payer *fleet.Payer) error {
			payer.ChargeDueMinutes() // The minutes that have begun fall under the old cap.
			payer.User.DailyCap = in.Cap
			return nil
		})
	})
}

// UserChange is what staff may change of a customer.
type UserChange struct {
	db.Target
	ProfileChange
	MaxImages  *int64       `json:"max_images" in:"max=100" doc:"How many images of their own they may keep. Lowering it deletes none."`
	Phone      *string      `json:"phone" in:"phone"`
	Status     *int64       `json:"status" in:"max=1" doc:"0 disables the account and its members, and stops every PC."`
	Tier       *wallet.Tier `json:"tier" doc:"Changing it also pins it."`
	TierPinned *bool        `json:"tier_pinned" doc:"false hands the tier back to the monthly review."`

	MaxMembers       *int64 `json:"max_members" in:"max=1000" doc:"Giving it also pins it. Lowering it removes nobody."`
	MaxMembersPinned *bool  `json:"max_members_pinned" doc:"false has it follow the setting default_max_members."`
}

// UpdateUser changes a customer.
func (s *Store) UpdateUser(ctx context.Context, by caller.Caller, in UserChange) (Profile, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (Profile, error) {
		return changeUser(tx, in.ID, func(payer *fleet.Payer) error { return applyUserChange(payer, by, in) })
	})
}

func applyUserChange(payer *fleet.Payer, by caller.Caller, in UserChange) error {
	tx := payer.Tx()
	u := &payer.User
	before := userLogValues(tx, u)
	if in.Phone != nil && *in.Phone != u.Phone {
		if isPhoneTaken(tx, *in.Phone) {
			return fault.PhoneExists
		}
		voidResetLinks(tx, caller.Customer, u.ID)
	}
	if in.Tier != nil && *in.Tier != u.Tier {
		u.TierPinned = true
	}
	applyProfileChange(payer, in.ProfileChange, confirmedEmail) // The staff who may do this may also reset the password.
	db.SetIfGiven(&u.MaxImages, in.MaxImages)
	db.SetIfGiven(&u.Phone, in.Phone)
	db.SetIfGiven(&u.Status, in.Status)
	db.SetIfGiven(&u.Tier, in.Tier)
	db.SetIfGiven(&u.TierPinned, in.TierPinned)
	applyMaxMembers(payer, in)
	if u.Status == wallet.Disabled {
		revokeTeamTokens(tx, u.ID)
		payer.StopPCs(by, lifecycle.AccountDisabled)
	}
	adminlog.RecordDifferences(tx, by, adminlog.Change{
		Action: "update_user", TargetType: "user", TargetID: u.ID, Before: before, After: userLogValues(tx, u),
	})
	return nil
}

func applyMaxMembers(payer *fleet.Payer, in UserChange) {
	u := &payer.User
	if !u.MaxMembersPinned && in.MaxMembersPinned != nil {
		u.MaxMembers = settings.Of(payer.Tx()).DefaultMaxMembers // Pinning alone keeps the number that is in force.
	}
	if in.MaxMembers != nil {
		u.MaxMembers = *in.MaxMembers
		u.MaxMembersPinned = true
	}
	db.SetIfGiven(&u.MaxMembersPinned, in.MaxMembersPinned)
}

// BulkStatus enables or disables several customers.
type BulkStatus struct {
	UserIDs []int64 `json:"user_ids" in:"required,min=1,max=1000"`
	Status  int64   `json:"status" in:"required,max=1"`
}

// SetUserStatus changes all of the customers, or none.
func (s *Store) SetUserStatus(ctx context.Context, by caller.Caller, in BulkStatus) (db.Count, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (db.Count, error) {
		var count db.Count
		setStatus := func(payer *fleet.Payer) error {
			if payer.User.Status == in.Status {
				return nil
			}
			count.Changed++
			return applyUserChange(payer, by, UserChange{Status: &in.Status})
		}
		// Customers are locked by rising id, so that two transactions cannot deadlock.
		for _, userID := range slices.Compact(slices.Sorted(slices.Values(in.UserIDs))) {
			if err := fleet.WithLivePayer(tx, userID, setStatus); err != nil {
				return count, err
			}
		}
		return count, nil
	})
}
