package accounts

import (
	"cmp"
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// StaffAccount is the account of one of the staff.
type StaffAccount struct {
	ID            int64           `db:"id" json:"id" col:"ID|ID"`
	Username      string          `db:"username" json:"username" col:"用户名|User name"`
	Role          caller.Role     `db:"role" json:"role" col:"角色|Role"`
	Status        int64           `db:"status" json:"status" col:"状态|Status" doc:"1 enabled, 0 disabled."`
	CreatedBy     *int64          `db:"created_by" json:"created_by"`
	CreatedByName string          `db:"created_by_name" json:"created_by_name" col:"创建者|Created by"`
	LockedUntil   instant.Instant `db:"locked_until" json:"locked_until"`
	CreatedAt     instant.Instant `db:"created_at" json:"created_at" col:"创建时间|Created"`
	LastLoginAt   instant.Instant `db:"last_login_at" json:"last_login_at" col:"最后登录|Last sign-in"`
	LastLoginIP   string          `db:"last_login_ip" json:"last_login_ip" col:"最后登录IP|Last IP address"`
	SecondFactor  bool            `db:"second_factor" json:"second_factor" col:"两步验证|Second factor"`
}

func (a StaffAccount) logValues() adminlog.Values {
	return adminlog.Values{"username": a.Username, "role": a.Role, "status": a.Status}
}

// StaffFilter narrows the list of staff.
type StaffFilter struct {
	Keyword string      `json:"keyword" in:"narrow,max=100"`
	Role    caller.Role `json:"role"`
	Status  *int64      `json:"status" in:"max=1"`
}

func staffQuery(f StaffFilter, now instant.Instant) *db.Query[StaffAccount] {
	q := db.Select[StaffAccount](`a.id, a.username, a.role, a.status, a.created_by, COALESCE(c.username, '') AS created_by_name,
		COALESCE(k.locked_until, 0) AS locked_until, a.created_at, a.last_login_at, a.last_login_ip,
		EXISTS (SELECT 1 FROM second_factors f WHERE f.admin_id = a.id AND f.enabled_at <> 0) AS second_factor`,
		`admins a LEFT JOIN admins c ON c.id = a.created_by
		LEFT JOIN lockouts k ON k.realm = 'admin' AND k.account = lower(a.username) AND k.locked_until > ?`, "a.id")
	q.Args = []any{now}
	q.And("a.deleted_at = 0")
	q.Search(f.Keyword, "a.username")
	db.Equal(&q.Filter, "a.role", f.Role)
	if f.Status != nil {
		q.And("a.status = ?", *f.Status)
	}
	return q
}

// StaffAccounts lists staff, oldest first.
func (s *Store) StaffAccounts(f StaffFilter) *db.List[StaffAccount] {
	return staffQuery(f, s.db.Clock()).List(s.db)
}

func staffByID(tx *db.Tx, id int64) (StaffAccount, error) {
	q := staffQuery(StaffFilter{}, tx.Clock())
	q.And("a.id = ?", id)
	return q.First(tx, i18n.ZH, fault.AdminNotFound)
}

// StaffAccount reads one staff account.
func (s *Store) StaffAccount(ctx context.Context, id int64) (StaffAccount, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (StaffAccount, error) { return staffByID(tx, id) })
}

// NewStaff is a staff account to be created.
type NewStaff struct {
	Username string      `json:"username" in:"required,narrow,max=50"`
	Password string      `json:"password" in:"required,password"`
	Role     caller.Role `json:"role" doc:"admin if absent."`
}

// CreateStaff makes a staff account.
func (s *Store) CreateStaff(ctx context.Context, by caller.Caller, in NewStaff) (StaffAccount, error) {
	hash, err := s.hashPassword(ctx, s.hashing.signedIn, in.Password)
	if err != nil {
		return StaffAccount{}, err
	}
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (StaffAccount, error) { return addStaff(tx, by, in, hash) })
}

// EnsureOwner makes the super admin `admin` at first start, and reports whether it did.
func (s *Store) EnsureOwner(ctx context.Context, password string) (bool, error) {
	exists, err := db.Read(ctx, s.db, func(tx *db.Tx) (bool, error) { return hasStaff(tx), nil })
	if err != nil || exists {
		return false, err
	}
	hash, err := s.hashPassword(ctx, s.hashing.signedIn, password)
	if err != nil {
		return false, err
	}
	return adminlog.Write(ctx, s.db, caller.Automatic, func(tx *db.Tx) (bool, error) {
		if hasStaff(tx) {
			return false, nil // Another process started at the same time.
		}
		_, err := addStaff(tx, caller.Automatic, NewStaff{Username: "admin", Role: caller.SuperAdmin}, hash)
		return true, err
	})
}

func hasStaff(tx *db.Tx) bool { return tx.Exists(`SELECT id FROM admins LIMIT 1`) }

func addStaff(tx *db.Tx, by caller.Caller, in NewStaff, passwordHash string) (StaffAccount, error) {
	if credentialByLogin(tx, caller.Staff, in.Username).ID != 0 {
		return StaffAccount{}, fault.UsernameExists
	}
	// The subquery leaves created_by NULL when cloudpc itself makes the account.
	id := tx.Int(`INSERT INTO admins (username, password_hash, role, created_by, created_at, updated_at)
		VALUES (?, ?, ?, (SELECT id FROM admins WHERE id = ?), ?, ?) RETURNING id`,
		in.Username, passwordHash, cmp.Or(in.Role, caller.Admin), by.ID, tx.Now(), tx.Now())
	account, err := staffByID(tx, id)
	if err != nil {
		return account, err
	}
	clearLockout(tx, caller.Staff, in.Username) // Attempts on a name count even before it has an account.
	adminlog.Record(tx, by, adminlog.Change{Action: "create_admin", TargetType: "admin", TargetID: id, After: account.logValues()})
	return account, nil
}

// StaffChange changes a staff account. Absent fields stay as they are.
type StaffChange struct {
	db.Target
	Role   *caller.Role `json:"role"`
	Status *int64       `json:"status" in:"max=1"`
}

// UpdateStaff changes a role or a status, which applies at once to tokens already issued.
func (s *Store) UpdateStaff(ctx context.Context, by caller.Caller, in StaffChange) (StaffAccount, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (StaffAccount, error) {
		account, err := staffByID(tx, in.ID)
		if err != nil {
			return account, err
		}
		before := account.logValues()
		db.SetIfGiven(&account.Role, in.Role)
		db.SetIfGiven(&account.Status, in.Status)
		if account.Status == wallet.Disabled && account.ID == by.ID {
			return account, fault.CannotDisable
		}
		tx.Exec(`UPDATE admins SET role = ?, status = ?, updated_at = ? WHERE id = ?`, account.Role, account.Status, tx.Now(), account.ID)
		if account.Status == wallet.Disabled {
			revokeTokens(tx, caller.Staff, account.ID)
		}
		adminlog.RecordDifferences(tx, by, adminlog.Change{
			Action: "update_admin", TargetType: "admin", TargetID: account.ID, Before: before, After: account.logValues(),
		})
		return account, requireSuperAdminLeft(tx)
	})
}

// DeleteStaff removes a staff account, and frees the user name. The logs keep it.
func (s *Store) DeleteStaff(ctx context.Context, by caller.Caller, in db.Target) (db.Ref, error) {
	if in.ID == by.ID {
		return db.Ref{}, fault.CannotDeleteSelf
	}
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		account, err := staffByID(tx, in.ID)
		if err != nil {
			return db.Ref{}, err
		}
		tx.Exec(`UPDATE admins SET deleted_at = ?, status = 0, password_hash = '' WHERE id = ?`, tx.Now(), account.ID)
		revokeTokens(tx, caller.Staff, account.ID)
		deleteSecondFactor(tx, account.ID)
		adminlog.Record(tx, by, adminlog.Change{
			Action: "delete_admin", TargetType: "admin", TargetID: account.ID, Before: account.logValues(),
		})
		return db.Ref(in), requireSuperAdminLeft(tx)
	})
}

// requireSuperAdminLeft runs after a change, and its error undoes that change.
func requireSuperAdminLeft(tx *db.Tx) error {
	if tx.Int(`SELECT COUNT(*) FROM admins WHERE role = ? AND status = 1 AND deleted_at = 0`, caller.SuperAdmin) == 0 {
		return fault.LastSuperAdmin
	}
	return nil
}
