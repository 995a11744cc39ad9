package accounts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/internal/roster"
	"cloudpc/internal/secret"
	"cloudpc/internal/userinput"
	"cloudpc/internal/workpool"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

const maxImportFileMB = 2

// newImportPool reads one file at a time, which bounds the memory and leaves a core for billing.
func newImportPool() *workpool.Pool { return workpool.New(1, 4, 15*time.Second) }

var errImportsBusy = fault.Busy(i18n.T("正在进行的导入太多，请稍后再试", "Too many imports are under way; try again shortly"))

// UserImport is a file of customers.
type UserImport struct {
	File             string  `json:"file" in:"required,secret,max=3000000" doc:"A CSV or XLSX file of at most 2 MB and 5,000 customers, in base64."`
	DryRun           bool    `json:"dry_run" doc:"Says what would happen to each row, and changes nothing."`
	RenewPasswordsOf []int64 `json:"renew_passwords_of" in:"max=5000" doc:"The user_id of rows with password_unused, whose passwords were lost. They get new ones, and the old stop working. Other ids are passed over."`
}

// ImportedUser is one row of the file, as it was read.
type ImportedUser struct {
	Line           int64        `json:"line" doc:"In the file or its sheet, from 1."`
	CompanyName    string       `json:"company_name" doc:"For skipped, the row's text."`
	ContactName    string       `json:"contact_name"`
	Phone          string       `json:"phone"`
	Email          string       `json:"email"`
	Cash           money.Amount `json:"cash_balance"`
	Bonus          money.Amount `json:"bonus_balance"`
	Result         ImportResult `json:"result" doc:"new would be added. exists has or had an account, which gets no money and stays as it is. skipped is a title, a total or a note."`
	Problem        string       `json:"problem" doc:"Why it is invalid."`
	Warning        string       `json:"warning" doc:"For exists, how the account differs from the row."`
	UserID         int64        `json:"user_id" doc:"For added and exists."`
	PasswordUnused bool         `json:"password_unused" doc:"For exists: an import made up their password, and they have never signed in."`
	Password       string       `json:"password" doc:"For added, and where it was renewed. It is given once: a repeat of an Idempotency-Key gets none."`
}

// ImportedUsers is the outcome of an import, or its preview. It is also the data of IMPORT_INVALID.
type ImportedUsers struct {
	Rows           []ImportedUser `json:"rows"`
	IgnoredColumns []string       `json:"ignored_columns" doc:"The headings that mean nothing here."`
	Cash           money.Amount   `json:"total_cash" doc:"Of the rows that are new or added, as is total_bonus."`
	Bonus          money.Amount   `json:"total_bonus"`
}

// ImportUsers adds every customer in a file who has no account yet, or none if a row is invalid.
func (s *Store) ImportUsers(ctx context.Context, by caller.Caller, in UserImport, lang i18n.Lang) (ImportedUsers, error) {
	imported, err := workpool.Run(ctx, s.imports, func() (ImportedUsers, error) { return s.importUsers(ctx, by, in, lang) })
	if errors.Is(err, workpool.ErrBusy) {
		return imported, errImportsBusy
	}
	return imported, err
}

func (s *Store) importUsers(ctx context.Context, by caller.Caller, in UserImport, lang i18n.Lang) (ImportedUsers, error) {
	listed, err := readCustomerFile(in.File)
	if err != nil {
		return ImportedUsers{}, err
	}
	job := userImport{by: by, lang: lang, listed: listed, isToRenew: map[int64]bool{}}
	for _, userID := range in.RenewPasswordsOf {
		job.isToRenew[userID] = true
	}
	preview, err := db.Read(ctx, s.db, func(tx *db.Tx) (ImportedUsers, error) { return job.describe(job.plan(tx)), nil })
	if err != nil || in.DryRun {
		return preview, err
	}
	if err := preview.requireValid(); err != nil {
		return ImportedUsers{}, err
	}
	// These are made beforehand, because billing waits while the transaction has SQLite's one writer.
	job.passwords = make([]firstPassword, len(listed.People))
	for i := range job.passwords {
		job.passwords[i].text, job.passwords[i].hash = secret.IssuePassword()
	}
	outcomes, err := adminlog.Write(ctx, s.db, by, job.apply)
	if err != nil {
		return ImportedUsers{}, err
	}
	imported := job.describe(outcomes)
	for i, password := range job.passwords {
		if password.isSet {
			imported.Rows[i].Password = password.text
		}
	}
	return imported, nil
}

func readCustomerFile(encoded string) (roster.Roster, error) {
	file, err := userinput.Base64(encoded)
	if err != nil {
		return roster.Roster{}, fault.InField("file", err)
	}
	if len(file) > maxImportFileMB<<20 {
		tooLarge := i18n.T("不能超过%d MB，请删除用不到的列，或分成几个文件", "must be at most %d MB; delete the columns that are not needed, or split it")
		return roster.Roster{}, fault.Field("file", tooLarge.With(maxImportFileMB))
	}
	listed, err := roster.ReadCustomers(file)
	return listed, fault.InField("file", err)
}

// userImport is one import under way.
type userImport struct {
	by        caller.Caller
	lang      i18n.Lang
	listed    roster.Roster
	isToRenew map[int64]bool  // by customer
	passwords []firstPassword // one for each row, kept apart from the outcomes, which are stored for a repeat
}

type firstPassword struct {
	text, hash string
	isSet      bool
}

// describe puts each row together with its outcome.
func (job *userImport) describe(outcomes []rowOutcome) ImportedUsers {
	imported := ImportedUsers{IgnoredColumns: append([]string{}, job.listed.IgnoredColumns...)}
	for i, person := range job.listed.People {
		outcome := outcomes[i]
		row := ImportedUser{
			Line: person.Line, CompanyName: person.Company, ContactName: person.Name, Phone: person.Phone, Email: person.Email,
			Cash: person.Cash, Bonus: person.Bonus, Result: outcome.Result, UserID: outcome.UserID,
			Problem: outcome.Problem, Warning: outcome.Warning, PasswordUnused: outcome.PasswordUnused,
		}
		switch row.Result {
		case rowSkipped:
			row.CompanyName = person.Name
			row.ContactName = ""
		case rowNew, rowAdded:
			imported.Cash += row.Cash
			imported.Bonus += row.Bonus
		}
		imported.Rows = append(imported.Rows, row)
	}
	return imported
}

func (imported ImportedUsers) requireValid() error {
	i := slices.IndexFunc(imported.Rows, func(row ImportedUser) bool { return row.Result == rowInvalid })
	if i < 0 {
		return nil
	}
	refusal := fault.ImportInvalid.With(imported.Rows[i].Line, imported.Rows[i].Problem)
	refusal.Data = imported
	return refusal
}

// apply plans again under the installation's lock, which keeps anybody else from taking a phone.
func (job *userImport) apply(tx *db.Tx) ([]rowOutcome, error) {
	outcomes := job.plan(tx)
	planned := job.describe(outcomes)
	if err := planned.requireValid(); err != nil {
		return nil, err
	}
	var toAdd, toRenew []int
	var phones []string
	for i, outcome := range outcomes {
		switch {
		case outcome.Result == rowNew:
			toAdd = append(toAdd, i)
		case outcome.PasswordUnused && job.isToRenew[outcome.UserID]:
			toRenew = append(toRenew, i)
		default:
			continue
		}
		phones = append(phones, job.listed.People[i].Phone)
	}
	clearLockouts(tx, phones)
	job.renewPasswords(tx, outcomes, toRenew)
	if len(toAdd) == 0 {
		return outcomes, nil
	}
	var added []int64
	for _, i := range toAdd {
		outcomes[i] = rowOutcome{Result: rowAdded, UserID: job.add(tx, i)}
		added = append(added, outcomes[i].UserID)
	}
	adminlog.Record(tx, job.by, adminlog.Change{
		Action: "import_users", TargetType: "user", Description: idRanges(added),
		After: adminlog.Values{"customer_count": len(added), "opening_cash": planned.Cash, "opening_bonus": planned.Bonus},
	})
	return outcomes, nil
}

func (job *userImport) add(tx *db.Tx, row int) (userID int64) {
	person := job.listed.People[row]
	details := Registration{CompanyName: person.Company, ContactName: person.Name, Phone: person.Phone, Email: person.Email}
	user := newUserRow(tx, NewUser{Registration: details}, job.passwords[row].hash)
	user.ImportedPhone = person.Phone
	job.passwords[row].isSet = true
	return wallet.CreateWithOpeningBalance(tx, job.by, user, person.Cash, person.Bonus)
}

func (job *userImport) renewPasswords(tx *db.Tx, outcomes []rowOutcome, rows []int) {
	// Customers are locked by rising id, so that two transactions cannot deadlock.
	slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(outcomes[a].UserID, outcomes[b].UserID) })
	var renewed []int64
	for _, i := range rows {
		job.passwords[i].isSet = wallet.ReplaceUnusedPassword(tx, outcomes[i].UserID, job.passwords[i].hash)
		outcomes[i].PasswordUnused = job.passwords[i].isSet
		if job.passwords[i].isSet {
			renewed = append(renewed, outcomes[i].UserID)
		}
	}
	if len(renewed) > 0 {
		adminlog.Record(tx, job.by, adminlog.Change{
			Action: "renew_first_passwords", TargetType: "user", Description: idRanges(renewed),
			After: adminlog.Values{"customer_count": len(renewed)},
		})
	}
}

// idRanges writes rising ids briefly, as in "#3, #7–#5006".
func idRanges(ids []int64) string {
	var ranges []string
	for len(ids) > 0 {
		length := 1
		for length < len(ids) && ids[length] == ids[length-1]+1 {
			length++
		}
		text := fmt.Sprintf("#%d", ids[0])
		if length > 1 {
			text += fmt.Sprintf("–#%d", ids[length-1])
		}
		ranges = append(ranges, text)
		ids = ids[length:]
	}
	return strings.Join(ranges, ", ")
}
