package accounts

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// Profile is a customer as the API shows them. For a member, the contact, the sign-in, the balance and the PC are their own.
type Profile struct {
	ID              int64             `db:"id" json:"id" col:"ID|ID"`
	CompanyName     string            `db:"company_name" json:"company_name" col:"公司名称|Company"`
	ContactName     string            `db:"contact_name" json:"contact_name" col:"联系人|Contact"`
	Phone           string            `db:"phone" json:"phone" col:"手机号|Phone"`
	Email           string            `db:"email" json:"email" col:"邮箱|E-mail"`
	Language        wallet.Language   `db:"language" json:"language"`
	Balance         money.Amount      `db:"balance" json:"balance" col:"余额|Balance"`
	Cash            money.Amount      `db:"cash" json:"cash_balance" col:"现金|Cash" doc:"0 for a member who is no manager, as is the bonus."`
	Bonus           money.Amount      `db:"bonus" json:"bonus_balance" col:"赠送|Bonus"`
	DailyCap        money.Amount      `db:"daily_cap" json:"daily_cap" doc:"0 for none."`
	MaxImages       int64             `db:"max_images" json:"max_images" doc:"How many images of its own the company may keep."`
	Status          int64             `db:"status" json:"status" col:"状态|Status" doc:"1 enabled, 0 disabled."`
	Tier            wallet.Tier       `db:"tier" json:"tier" col:"分类|Tier"`
	TierPinned      bool              `db:"tier_pinned" json:"tier_pinned"`
	HasContainer    bool              `db:"has_container" json:"has_container"`
	ContainerID     *int64            `db:"container_id" json:"current_container_id"`
	ContainerStatus *lifecycle.Status `db:"container_status" json:"container_status" col:"云电脑状态|PC status"`
	LockedUntil     instant.Instant   `db:"locked_until" json:"locked_until"`
	CreatedAt       instant.Instant   `db:"created_at" json:"created_at" col:"创建时间|Created"`
	UpdatedAt       instant.Instant   `db:"updated_at" json:"updated_at"`
	LastLoginAt     instant.Instant   `db:"last_login_at" json:"last_login_at" col:"最后登录|Last sign-in"`
	DeletedAt       instant.Instant   `db:"deleted_at" json:"deleted_at" col:"删除时间|Deleted"`

	MemberID           int64           `db:"-" json:"member_id" doc:"0 for the owner."`
	Role               caller.TeamRole `db:"role" json:"role"`
	MustChangePassword bool            `db:"must_change_password" json:"must_change_password" doc:"Somebody else chose the member's password, or an import made up the owner's, so the app asks for a new one."`
	EmailUnconfirmed   bool            `db:"email_unconfirmed" json:"email_unconfirmed" doc:"The address gets no reset link until PUT /api/user/email confirms it."`
	MemberDailyCap     money.Amount    `db:"-" json:"member_daily_cap" doc:"0 for none."`
	MemberMonthlyCap   money.Amount    `db:"-" json:"member_monthly_cap" doc:"0 for none."`
	MemberCount        int64           `db:"member_count" json:"member_count" doc:"With those who are disabled, and without the owner."`
	UnassignedPCs      int64           `db:"unassigned_pcs" json:"unassigned_containers" doc:"The PCs that removed members have left. 0 for a member who is no manager."`
	MaxMembers         int64           `db:"max_members" json:"max_members"`
	MaxMembersPinned   bool            `db:"max_members_pinned" json:"max_members_pinned" doc:"false while max_members follows the setting."`
}

// UserFilter narrows the list of customers.
type UserFilter struct {
	db.Period
	Keyword         string           `json:"keyword" in:"max=100" doc:"Part of a company, contact, phone or e-mail address, or a customer's number. #12 is only a number."`
	IncludeDeleted  *bool            `json:"include_deleted" doc:"If absent, a deleted customer is found only by their number in keyword."`
	IDs             []int64          `json:"ids" in:"max=1000"`
	Status          *int64           `json:"status" in:"max=1"`
	Tier            wallet.Tier      `json:"tier"`
	HasContainer    *bool            `json:"has_container"`
	ContainerStatus lifecycle.Status `json:"container_status"`
}

func profilesQuery(f UserFilter, now instant.Instant) *db.Query[Profile] {
	q := db.Select[Profile](`u.id, u.company_name, u.contact_name, u.phone, u.email, u.email_unconfirmed, u.language,
		u.cash + u.bonus AS balance, u.cash, u.bonus, u.daily_cap, u.max_images, u.status, u.tier, u.tier_pinned,
		u.created_at, u.updated_at, u.last_login_at, u.deleted_at, c.id IS NOT NULL AS has_container,
		c.id AS container_id, c.status AS container_status, COALESCE(k.locked_until, 0) AS locked_until,
		u.`+wallet.HasIssuedPassword+` AS must_change_password,
		'owner' AS role, u.max_members_pinned, `+maxMembersColumn+` AS max_members, `+memberCountColumn+` AS member_count,
		(SELECT COUNT(*) FROM members m JOIN containers l ON l.user_id = m.user_id AND l.member_id = m.id AND l.status <> 'deleted'
			WHERE m.user_id = u.id AND m.deleted_at <> 0) AS unassigned_pcs`,
		`users u LEFT JOIN containers c ON c.user_id = u.id AND c.member_id = 0 AND c.status <> 'deleted'
		LEFT JOIN lockouts k ON k.realm = 'user' AND k.account = u.phone AND u.deleted_at = 0 AND k.locked_until > ?`, "u.id DESC")
	q.Args = []any{now}
	if f.IncludeDeleted == nil {
		q.And("u.deleted_at = 0")
	}
	wallet.SearchCustomers(&q.Filter, f.Keyword, "u.email")
	q.OrNumber(f.Keyword, "u.id")
	if f.IncludeDeleted != nil && !*f.IncludeDeleted {
		q.And("u.deleted_at = 0")
	}
	db.In(&q.Filter, "u.id", f.IDs)
	if f.Status != nil {
		q.And("u.status = ?", *f.Status)
	}
	db.Equal(&q.Filter, "u.tier", f.Tier)
	db.Equal(&q.Filter, "c.status", f.ContainerStatus)
	q.Whether(f.HasContainer, "c.id IS NOT NULL")
	q.DayIn("u.created_day", f.Period)
	return q
}

// Users lists customers, newest first.
func (s *Store) Users(f UserFilter) *db.List[Profile] {
	return profilesQuery(f, s.db.Clock()).List(s.db)
}

// ProfileOf reads one customer. It returns fault.UserNotFound if there is none, or the account is closed.
func ProfileOf(tx *db.Tx, userID int64) (Profile, error) {
	return profilesQuery(UserFilter{IDs: []int64{userID}}, tx.Clock()).First(tx, i18n.ZH, fault.UserNotFound)
}

// ProfileEvenIfDeleted is ProfileOf for staff who look into an account's past.
func ProfileEvenIfDeleted(tx *db.Tx, userID int64) (Profile, error) {
	return profilesQuery(UserFilter{IDs: []int64{userID}, IncludeDeleted: new(true)}, tx.Clock()).First(tx, i18n.ZH, fault.UserNotFound)
}

// Profile reads one customer.
func (s *Store) Profile(ctx context.Context, id int64) (Profile, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Profile, error) { return ProfileOf(tx, id) })
}

// OwnProfile reads the account of the caller, who is an owner or a member.
func (s *Store) OwnProfile(ctx context.Context, by caller.Caller) (Profile, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Profile, error) { return profileOfPerson(tx, by.WalletID(), by.MemberID()) })
}

func profileOfPerson(tx *db.Tx, userID, memberID int64) (Profile, error) {
	p, err := ProfileOf(tx, userID)
	if err != nil || memberID == 0 {
		return p, err
	}
	m, err := findMember(tx, userID, memberID)
	if err != nil {
		return Profile{}, err
	}
	// It is built afresh, so that a field which Profile gains does not reach members unless it is named here.
	own := Profile{
		ID: p.ID, CompanyName: p.CompanyName, DailyCap: p.DailyCap, Tier: p.Tier, TierPinned: p.TierPinned,
		MemberCount: p.MemberCount, MaxMembers: p.MaxMembers, MaxMembersPinned: p.MaxMembersPinned, MaxImages: p.MaxImages,
		MemberID: m.ID, Role: caller.TeamRole(m.Role), ContactName: m.Name, Phone: m.Phone, Email: m.Email, Language: m.Language,
		Status: m.Status, MustChangePassword: m.MustChangePassword, LockedUntil: m.LockedUntil,
		EmailUnconfirmed: isEmailUnconfirmed(tx, caller.Member, memberID),
		Balance:          fleet.BalanceOf(tx, userID, memberID), MemberDailyCap: m.DailyCap, MemberMonthlyCap: m.MonthlyCap,
		HasContainer: m.ContainerID != nil, ContainerID: m.ContainerID, ContainerStatus: m.ContainerStatus,
		CreatedAt: m.CreatedAt, UpdatedAt: m.UpdatedAt, LastLoginAt: m.LastLoginAt,
	}
	if own.Role.CanManage() {
		own.Cash = p.Cash
		own.Bonus = p.Bonus
		own.UnassignedPCs = p.UnassignedPCs
	}
	return own, nil
}
