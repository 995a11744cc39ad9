package accounts

import (
	"slices"

	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/internal/roster"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// phonesPerStatement keeps thousands of rows to a few statements.
const phonesPerStatement = 500

// rowOutcome is what the accounts that exist make of one row of a file. It is stored for a repeat.
type rowOutcome struct {
	Result         ImportResult `json:"result"`
	UserID         int64        `json:"user_id,omitempty"`
	Problem        string       `json:"problem,omitempty"`
	Warning        string       `json:"warning,omitempty"`
	PasswordUnused bool         `json:"password_unused,omitempty"`
}

// knownUser is a customer who has a row's phone, or was imported under it.
type knownUser struct {
	ID             int64
	CompanyName    string `db:"company_name"`
	Phone          string
	ImportedPhone  string       `db:"imported_phone"`
	IsClosed       bool         `db:"is_closed"`
	PasswordUnused bool         `db:"password_unused"`
	Cash, Bonus    money.Amount // of the opening balance
	HasUsedMoney   bool         `db:"has_used_money"` // only of a closed account: some was spent or refunded
}

func (u knownUser) openedWithBalancesOf(person roster.Person) bool {
	return u.Cash == person.Cash && u.Bonus == person.Bonus
}

// knownPhones is who has the phones of a file.
type knownPhones struct {
	owners       map[string]knownUser
	importedWith map[string][]knownUser
	isMember     map[string]bool
}

func lookUpPhones(tx *db.Tx, people []roster.Person) knownPhones {
	// An opening balance is posted on the day on which its customer is made, and its total outlasts archiving.
	selectUsers := `SELECT u.id, u.company_name, u.phone, u.imported_phone, u.deleted_at <> 0 AS is_closed,
			(u.deleted_at <> 0 AND (SELECT ` + wallet.SumConsumption + ` + ` + wallet.SumRefunds + `
				FROM daily_totals WHERE user_id = u.id) > 0) AS has_used_money,
			(` + wallet.HasUnusedPassword + `) AS password_unused, COALESCE(d.cash, 0) AS cash, COALESCE(d.bonus, 0) AS bonus
		FROM users u LEFT JOIN daily_totals d ON d.user_id = u.id AND d.day = u.created_day AND d.kind = '` + string(wallet.OpeningBalance) + `'`
	known := knownPhones{owners: map[string]knownUser{}, importedWith: map[string][]knownUser{}, isMember: map[string]bool{}}
	for some := range slices.Chunk(people, phonesPerStatement) {
		var phones []any
		for _, person := range some {
			phones = append(phones, person.Phone)
		}
		among := ` IN (` + db.Placeholders(len(phones)) + `)`
		for _, u := range db.All[knownUser](tx, selectUsers+` WHERE u.deleted_at = 0 AND u.phone`+among, phones...) {
			known.owners[u.Phone] = u
		}
		const haveLeftThePhone = ` WHERE (u.deleted_at <> 0 OR u.phone <> u.imported_phone) AND u.imported_phone <> '' AND u.imported_phone`
		for _, u := range db.All[knownUser](tx, selectUsers+haveLeftThePhone+among, phones...) {
			known.importedWith[u.ImportedPhone] = append(known.importedWith[u.ImportedPhone], u)
		}
		for _, phone := range db.All[string](tx, `SELECT phone FROM members WHERE deleted_at = 0 AND phone`+among, phones...) {
			known.isMember[phone] = true
		}
	}
	return known
}

// plan says what would become of each row now.
func (job *userImport) plan(tx *db.Tx) []rowOutcome {
	known := lookUpPhones(tx, job.listed.People)
	outcomes := make([]rowOutcome, len(job.listed.People))
	for i, person := range job.listed.People {
		outcomes[i] = known.outcomeOf(person, job.lang)
	}
	return outcomes
}

var (
	phoneOfMember = i18n.T("手机号已被某个团队的成员使用", "A member of a team already signs in with this phone")
	phoneOfOther  = i18n.T("该手机号属于已有用户“%s”，本行不会导入，余额也不会入账",
		`This phone belongs to the customer "%s". The row is not imported, and no balance in it is credited`)
	otherBalances = i18n.T("该用户已存在，期初余额为现金%s元、赠送%s元，与本行不同；本行的余额不会入账",
		"This customer exists, and was opened with ¥%s of cash and ¥%s of bonus. The row's other balances are not credited")
	phoneChanged  = i18n.T("该用户以前导入过，手机号已改为%s", "This customer was imported before, and their phone is now %s")
	accountClosed = i18n.T("该用户以前导入过，账号已注销，不会重新开通", "This customer was imported before. Their account has been closed, and stays so")
)

func (known knownPhones) outcomeOf(person roster.Person, lang i18n.Lang) rowOutcome {
	if person.ListsNobody {
		return rowOutcome{Result: rowSkipped}
	}
	if person.Problem.EN != "" {
		return rowOutcome{Result: rowInvalid, Problem: person.Problem.In(lang)}
	}
	if u, exists := known.owners[person.Phone]; exists {
		outcome := rowOutcome{Result: rowExists, UserID: u.ID, PasswordUnused: u.PasswordUnused}
		if u.CompanyName != person.Company && u.ImportedPhone != person.Phone {
			outcome.Warning = phoneOfOther.With(u.CompanyName).In(lang)
			outcome.PasswordUnused = false // It would be handed to the wrong company.
		} else if !u.openedWithBalancesOf(person) {
			outcome.Warning = otherBalances.With(u.Cash, u.Bonus).In(lang)
		}
		return outcome
	}
	for _, u := range known.importedWith[person.Phone] {
		if !u.IsClosed {
			return rowOutcome{Result: rowExists, UserID: u.ID, Warning: phoneChanged.With(u.Phone).In(lang)}
		}
		// With other balances the row is a correction, unless the customer has had some of the money already.
		if u.openedWithBalancesOf(person) || u.HasUsedMoney {
			return rowOutcome{Result: rowExists, UserID: u.ID, Warning: accountClosed.In(lang)}
		}
	}
	if known.isMember[person.Phone] {
		return rowOutcome{Result: rowInvalid, Problem: phoneOfMember.In(lang)}
	}
	return rowOutcome{Result: rowNew}
}
