package accounts

import (
	"cloudpc/internal/fault"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// accountTable says where a realm keeps its accounts.
type accountTable struct {
	name     string
	login    string // the SQL for what is typed to sign in
	notFound error
}

var accountTables = map[caller.Realm]accountTable{
	caller.Customer: {name: "users", login: "phone", notFound: fault.UserNotFound},
	caller.Staff:    {name: "admins", login: "lower(username)", notFound: fault.AdminNotFound},
}

// credential is what signing in needs of an account. It is zero if there is no such account.
type credential struct {
	ID           int64
	Login        string
	PasswordHash string `db:"password_hash"`
	Status       int64
}

func credentialByID(tx *db.Tx, realm caller.Realm, id int64) credential {
	return credentialWhere(tx, realm, "id = ?", id)
}

func credentialByLogin(tx *db.Tx, realm caller.Realm, login string) credential {
	return credentialWhere(tx, realm, accountTables[realm].login+" = lower(?)", login)
}

func credentialWhere(tx *db.Tx, realm caller.Realm, condition string, arg any) credential {
	table := accountTables[realm]
	var account credential
	tx.Get(&account, `SELECT id, `+table.login+` AS login, password_hash, status FROM `+table.name+`
		WHERE deleted_at = 0 AND `+condition, arg)
	return account
}

// lockAccountRow comes before a token is granted, so that a revocation at the same time cannot miss that token.
func lockAccountRow(tx *db.Tx, realm caller.Realm, id int64) {
	tx.LockRow(accountTables[realm].name, id)
}
