package accounts

import (
	"cmp"
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/payments"
)

// Registration is what a new customer says of themselves.
type Registration struct {
	CompanyName string          `json:"company_name" in:"required,max=100"`
	ContactName string          `json:"contact_name" in:"required,max=50"`
	Phone       string          `json:"phone" in:"required,phone"`
	Password    string          `json:"password" in:"required,password"`
	Email       string          `json:"email" in:"email,max=254"`
	Language    wallet.Language `json:"language"`
}

// NewUser is a customer whom staff create.
type NewUser struct {
	Registration
	InitialBalance money.Amount `json:"initial_balance" in:"fen,max=1000000"`
	PaidOffline    bool         `json:"paid_offline" doc:"The initial balance was paid for, so it is cash and not bonus."`
	Tier           wallet.Tier  `json:"tier"`
	MaxMembers     *int64       `json:"max_members" in:"max=1000" doc:"If absent, it follows the setting default_max_members."`
}

// CreateUser makes a customer.
func (s *Store) CreateUser(ctx context.Context, by caller.Caller, in NewUser) (Profile, error) {
	hash, err := s.hashPassword(ctx, s.hashing.signedIn, in.Password)
	if err != nil {
		return Profile{}, err
	}
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (Profile, error) {
		user, err := addUser(tx, in, hash)
		if err != nil {
			return Profile{}, err
		}
		after := userLogValues(tx, &user)
		after["balance"] = in.InitialBalance
		adminlog.Record(tx, by, adminlog.Change{Action: "create_user", TargetType: "user", TargetID: user.ID, After: after})
		if in.InitialBalance <= 0 {
			return ProfileOf(tx, user.ID)
		}
		return changeUser(tx, user.ID, func(payer *fleet.Payer) error {
			credit := payer.CreditByStaff(by, in.InitialBalance, in.PaidOffline, "")
			payments.AlertIfCreditIsLarge(tx, user.ID, by.Name, credit)
			return nil
		})
	})
}

// ConsentedRegistration is a registration with the versions of the legal texts that the customer has accepted.
type ConsentedRegistration struct {
	Registration
	LegalVersions
}

// Register is RegisterWithConsent for a customer who has accepted nothing.
func (s *Store) Register(ctx context.Context, by caller.Caller, in Registration) (Profile, error) {
	return s.RegisterWithConsent(ctx, by, ConsentedRegistration{Registration: in})
}

// RegisterWithConsent lets a customer make their own account, if the setting allows that and they accept the texts in force.
func (s *Store) RegisterWithConsent(ctx context.Context, by caller.Caller, in ConsentedRegistration) (Profile, error) {
	current, err := s.Settings(ctx)
	if err != nil {
		return Profile{}, err
	}
	if !current.SelfRegistration {
		return Profile{}, fault.RegistrationClosed
	}
	hash, err := s.hashPassword(ctx, s.hashing.strangers, in.Password)
	if err != nil {
		return Profile{}, err
	}
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (Profile, error) {
		tx.LockInstallation()
		textIDs, err := requireConsent(tx, in.LegalVersions)
		if err != nil {
			return Profile{}, err
		}
		user, err := addUser(tx, NewUser{Registration: in.Registration}, hash)
		if err != nil {
			return Profile{}, err
		}
		recordConsent(tx, by, user.ID, textIDs)
		return ProfileOf(tx, user.ID)
	})
}

// addUser needs the installation's lock.
func addUser(tx *db.Tx, in NewUser, passwordHash string) (wallet.User, error) {
	if err := claimPhone(tx, in.Phone); err != nil {
		return wallet.User{}, err
	}
	user := newUserRow(tx, in, passwordHash)
	user.ID = wallet.Create(tx, user)
	return user, nil
}

// newUserRow pins a tier or a number of members that is given.
func newUserRow(tx *db.Tx, in NewUser, passwordHash string) wallet.User {
	user := wallet.User{
		CompanyName: in.CompanyName, ContactName: in.ContactName, Phone: in.Phone, Email: in.Email,
		Language: cmp.Or(in.Language, "zh"), PasswordHash: passwordHash, Status: wallet.Enabled,
		Tier: cmp.Or(in.Tier, wallet.Normal), TierPinned: in.Tier != "", MaxMembersPinned: in.MaxMembers != nil,
		CreatedDay: tx.Today(), CreatedAt: tx.Now(), UpdatedAt: tx.Now(),
	}
	db.SetIfGiven(&user.MaxMembers, in.MaxMembers)
	return user
}

// claimPhone readies a number for an owner or a member. They are in two tables, so no index can keep two of them from
// taking one number; the installation's lock does, and must be held.
func claimPhone(tx *db.Tx, phone string) error {
	if isPhoneTaken(tx, phone) {
		return fault.PhoneExists
	}
	clearLockout(tx, caller.Customer, phone) // Attempts on a number count even before it has an account.
	return nil
}

func isPhoneTaken(tx *db.Tx, phone string) bool {
	return credentialByLogin(tx, caller.Customer, phone).ID != 0
}
