package accounts

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// LoginResult is how an attempt to sign in ended.
type LoginResult string

const (
	loginSucceeded     LoginResult = "success"
	loginWrongPassword LoginResult = "wrong_password"
	loginWrongCode     LoginResult = "wrong_code" // the password was right
	loginLocked        LoginResult = "locked"     // the wrong password or code that began a lockout
	loginDisabled      LoginResult = "disabled"
)

// Values lists the results.
func (LoginResult) Values() []string {
	return []string{"success", "wrong_password", "locked", "disabled", "wrong_code"}
}

// refusal is the error for the caller, or nil after a success.
func (r LoginResult) refusal() error {
	switch r {
	case loginSucceeded:
		return nil
	case loginDisabled:
		return fault.AccountDisabled
	case loginWrongCode:
		return fault.WrongCode
	}
	return fault.WrongPassword
}

// SignIn checks a password and grants a token. by says from where. The realm Customer takes members too.
// Staff who have a second factor get fault.CodeRequired.
func (s *Store) SignIn(ctx context.Context, by caller.Caller, realm caller.Realm, login, password string) (Grant, error) {
	return s.SignInWithCode(ctx, by, realm, login, password, "")
}

// SignInWithCode is SignIn with the code of a second factor, which is ignored for an account that has none.
func (s *Store) SignInWithCode(ctx context.Context, by caller.Caller, realm caller.Realm, login, password, code string) (Grant, error) {
	var grant Grant
	typed := attempt{proof: proof{password: password, code: code, checksCode: true}, realm: realm, login: login}
	err := s.tryProof(ctx, s.hashing.signInLine(realm), typed, func(tx *db.Tx, account credential, result LoginResult) {
		if account.ID == 0 {
			return // Nothing is logged, because what was typed may be someone's password.
		}
		if result == loginSucceeded && account.Realm == caller.Staff {
			alertOfNewAddress(tx, account, by.IP)
		}
		tx.Exec(`INSERT INTO login_log (realm, account_id, account, result, ip_address, user_agent, created_at)
			VALUES (?, ?, ?, ?, ?, ?, ?)`, account.Realm, account.ID, account.Login, result, by.IP, by.UserAgent, tx.Now())
		if result == loginSucceeded {
			grant = grantToken(tx, account.Realm, account.ID)
			recordLastSignIn(tx, account.Realm, account.ID, by.IP)
		}
	})
	return grant, err
}

func recordLastSignIn(tx *db.Tx, realm caller.Realm, id int64, ip string) {
	switch realm {
	case caller.Staff:
		tx.Exec(`UPDATE admins SET last_login_at = ?, last_login_ip = ? WHERE id = ?`, tx.Now(), ip, id)
	case caller.Member:
		tx.Exec(`UPDATE members SET last_login_at = ? WHERE id = ?`, tx.Now(), id)
	default:
		wallet.RecordSignIn(tx, id)
	}
}

// Login is one attempt to sign in to an account that exists.
type Login struct {
	ID        int64           `db:"id" json:"id" col:"ID|ID"`
	Realm     caller.Realm    `db:"realm" json:"account_type"`
	AccountID int64           `db:"account_id" json:"account_id" col:"账号ID|Account ID"`
	Account   string          `db:"account" json:"account" col:"账号|Account"`
	Result    LoginResult     `db:"result" json:"result" col:"结果|Result"`
	IP        string          `db:"ip_address" json:"ip_address" col:"IP地址|IP address"`
	UserAgent string          `db:"user_agent" json:"user_agent" col:"客户端|Client"`
	CreatedAt instant.Instant `db:"created_at" json:"created_at" col:"时间|Time"`

	MemberID   int64  `db:"member_id" json:"member_id,omitempty" doc:"Only for a member, in the list of customers' sign-ins."`
	MemberName string `db:"member_name" json:"member_name,omitempty"`
}

// LoginFilter narrows the login records.
type LoginFilter struct {
	db.Period
	Result LoginResult `json:"result"`
}

// Logins lists the attempts on one account of a realm, or with 0 on all, newest first.
func (s *Store) Logins(realm caller.Realm, accountID int64, f LoginFilter) *db.List[Login] {
	q := db.Select[Login]("*", "login_log", "id DESC")
	q.And("realm = ?", realm)
	db.Equal(&q.Filter, "account_id", accountID)
	db.Equal(&q.Filter, "result", f.Result)
	q.InstantIn("created_at", f.Period, s.db.Zone())
	return q.List(s.db)
}

// CustomerLogins lists the attempts of one customer's owner and members, or with 0 of all, newest first. Each
// AccountID is the customer's, also for a member.
func (s *Store) CustomerLogins(userID int64, f LoginFilter) *db.List[Login] {
	q := db.Select[Login](`l.id, l.realm, COALESCE(m.user_id, l.account_id) AS account_id, l.account, l.result,
		l.ip_address, l.user_agent, l.created_at, COALESCE(m.id, 0) AS member_id, COALESCE(m.name, '') AS member_name`,
		"login_log l LEFT JOIN members m ON l.realm = 'member' AND m.id = l.account_id", "l.id DESC")
	if userID == 0 {
		q.And("l.realm <> 'admin'")
	} else {
		q.And(`(l.realm = 'user' AND l.account_id = ?)
			OR (l.realm = 'member' AND l.account_id IN (SELECT id FROM members WHERE user_id = ?))`, userID, userID)
	}
	db.Equal(&q.Filter, "l.result", f.Result)
	q.InstantIn("l.created_at", f.Period, s.db.Zone())
	q.CountIn("login_log l")
	return q.List(s.db)
}
