package wallet

import (
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
	"cloudpc/internal/userinput"
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
)

// The statuses of an account.
const (
	Disabled int64 = 0
	Enabled  int64 = 1
)

// Language is the language of a customer's mail.
type Language i18n.Lang

// Values lists the languages.
func (Language) Values() []string { return []string{"zh", "en"} }

// Tier ranks a customer by what they spend.
type Tier string

// The tiers.
const (
	Trial  Tier = "trial"
	Normal Tier = "normal"
	VIP    Tier = "vip"
)

// Values lists the tiers.
func (Tier) Values() []string { return []string{"trial", "normal", "vip"} }

// User is a row of users: a customer and their wallet.
type User struct {
	chain.Chain
	ID            int64           `db:"id"`
	CompanyName   string          `db:"company_name"`
	ContactName   string          `db:"contact_name"`
	Phone         string          `db:"phone"`
	Email         string          `db:"email"`
	Language      Language        `db:"language"`
	PasswordHash  string          `db:"password_hash"`
	Status        int64           `db:"status"`
	Tier          Tier            `db:"tier"`
	TierPinned    bool            `db:"tier_pinned"` // set by staff, so the monthly review leaves it
	DailyCap      money.Amount    `db:"daily_cap"`
	MaxImages     int64           `db:"max_images"` // how many images of their own they may keep
	Cash          money.Amount    `db:"cash"`
	Bonus         money.Amount    `db:"bonus"`
	NodeCredit    money.Amount    `db:"node_credit"` // the part of Bonus that their nodes may give away
	LowNoticed    bool            `db:"low_noticed"`
	ArchivedCash  money.Amount    `db:"archived_cash"`
	ArchivedBonus money.Amount    `db:"archived_bonus"`
	CreatedDay    instant.Day     `db:"created_day"`
	CreatedAt     instant.Instant `db:"created_at"`
	UpdatedAt     instant.Instant `db:"updated_at"`
	LastLoginAt   instant.Instant `db:"last_login_at"`
	DeletedAt     instant.Instant `db:"deleted_at"`
	// EmailUnconfirmed keeps reset links from an address that was set without the password.
	EmailUnconfirmed bool `db:"email_unconfirmed"`
	// ImportedPhone is the phone under which a file brought them in, if one did.
	ImportedPhone string `db:"imported_phone"`
	// MaxMembers counts only if staff have pinned it. Otherwise the setting does.
	MaxMembers       int64 `db:"max_members"`
	MaxMembersPinned bool  `db:"max_members_pinned"`
	// OutlookRevision rises with every change that can move the end of one of the wallet's sessions.
	OutlookRevision int64 `db:"outlook_revision"`
}

// Balance is what the wallet holds.
func (u *User) Balance() money.Amount { return u.Cash + u.Bonus }

// Create adds a customer with an empty wallet, and returns their id.
func Create(tx *db.Tx, u User) int64 {
	id := tx.Insert("users", u)
	tx.Exec(`UPDATE users SET chain_seal = ? WHERE id = ?`, tx.AuditKey().SealHead(id, chain.Chain{}), id)
	return id
}

// RecordSignIn notes that a customer has just signed in.
func RecordSignIn(tx *db.Tx, userID int64) {
	tx.Exec(`UPDATE users SET last_login_at = ? WHERE id = ?`, tx.Now(), userID)
}

// SetPasswordHash changes a customer's password.
func SetPasswordHash(tx *db.Tx, userID int64, hash string) {
	tx.Exec(`UPDATE users SET password_hash = ?, updated_at = ? WHERE id = ?`, hash, tx.Now(), userID)
}

// HasIssuedPassword is the SQL test that a customer's password is still the one that an import made up.
// HasUnusedPassword adds that they have never signed in.
const (
	HasIssuedPassword = `password_hash LIKE '` + secret.IssuedHashPrefix + `%'`
	HasUnusedPassword = HasIssuedPassword + ` AND last_login_at = 0`
)

// ReplaceUnusedPassword is SetPasswordHash if HasUnusedPassword still holds, and reports whether it did.
func ReplaceUnusedPassword(tx *db.Tx, userID int64, hash string) bool {
	return tx.Exec(`UPDATE users SET password_hash = ?, updated_at = ? WHERE id = ? AND `+HasUnusedPassword, hash, tx.Now(), userID) > 0
}

// Owner is the customer that a row of a list belongs to.
type Owner struct {
	UserID      int64  `db:"user_id" json:"user_id" col:"用户ID|User ID"`
	CompanyName string `db:"company_name" json:"company_name" col:"公司名称|Company"`
	Phone       string `db:"phone" json:"phone" col:"手机号|Phone"`
}

// HideCompanyDetails leaves what a plain member may see. The phone is what the owner signs in with.
func (o *Owner) HideCompanyDetails() { o.Phone = "" }

// OwnerColumns selects an Owner from users u.
const OwnerColumns = "u.id AS user_id, u.company_name, u.phone"

// SearchCustomers searches users u and further columns. A phone number is found however it is typed.
func SearchCustomers(f *db.Filter, text string, columns ...string) {
	if text == "" {
		return
	}
	columns = append(columns, "u.company_name", "u.contact_name", "u.phone")
	normalized, err := userinput.Phone(text)
	if err != nil {
		normalized = userinput.Narrow(text)
	}
	asTyped, typedArgs := db.Contains(text, columns...)
	asNormalized, normalizedArgs := db.Contains(normalized, columns...)
	f.And(asTyped+" OR "+asNormalized, append(typedArgs, normalizedArgs...)...)
}
