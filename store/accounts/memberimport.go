package accounts

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"unicode/utf8"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/internal/roster"
	"cloudpc/internal/secret"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

const (
	maxImportCharacters = 100_000
	// maxImportRows lets one core hash the passwords well within the minute that a reply may take.
	maxImportRows = 300
)

// MemberImport is rows pasted from a spreadsheet.
type MemberImport struct {
	Text   string `json:"text" in:"required,secret,max=100000" doc:"At most 300 rows and 100,000 characters. Without headings the columns are name, phone, password, role, daily cap and monthly cap."`
	DryRun bool   `json:"dry_run" doc:"Says what would happen to each row, and changes nothing."`
}

// ImportResult is what becomes of one row of an import.
type ImportResult string

const (
	rowNew     ImportResult = "new"
	rowAdded   ImportResult = "added"
	rowExists  ImportResult = "exists"
	rowSkipped ImportResult = "skipped"
	rowInvalid ImportResult = "invalid"
)

// Values lists the results.
func (ImportResult) Values() []string {
	return []string{"new", "added", "exists", "skipped", "invalid"}
}

// ImportedRow is one pasted row, as it was read.
type ImportedRow struct {
	Line       int64        `json:"line" doc:"In the text, from 1."`
	Name       string       `json:"name"`
	Phone      string       `json:"phone"`
	Email      string       `json:"email"`
	Role       MemberRole   `json:"role"`
	DailyCap   money.Amount `json:"daily_cap"`
	MonthlyCap money.Amount `json:"monthly_cap"`
	Result     ImportResult `json:"result" doc:"new would be added. exists is in the team already, and stays as they are. skipped is a title, a total or a note."`
	Problem    string       `json:"problem" doc:"Why it is invalid."`
	MemberID   int64        `json:"member_id" doc:"For added and exists."`
	Password   string       `json:"password" doc:"For new, the one that was pasted, if any. For added, that or one made up. A repeat of an Idempotency-Key gets none."`
}

// ImportedMembers is the outcome of an import, or its preview. It is also the data of IMPORT_INVALID.
type ImportedMembers struct {
	Rows           []ImportedRow `json:"rows"`
	IgnoredColumns []string      `json:"ignored_columns" doc:"The headings that mean nothing here."`
}

// ImportMembers adds every pasted row that is not in the caller's team yet, or none if one is invalid.
func (s *Store) ImportMembers(ctx context.Context, by caller.Caller, in MemberImport, lang i18n.Lang) (ImportedMembers, error) {
	pasted, err := readRoster(in.Text)
	if err != nil {
		return ImportedMembers{}, err
	}
	job := memberImport{by: by, lang: lang, pasted: pasted, passwords: map[int64]string{}, hashes: map[int64]string{}}
	preview, err := db.Read(ctx, s.db, func(tx *db.Tx) (ImportedMembers, error) { return job.plan(tx), nil })
	if err != nil {
		return ImportedMembers{}, err
	}
	for i, row := range preview.Rows {
		if row.Result == rowNew {
			job.passwords[row.Line] = pasted.People[i].Password
		}
	}
	if in.DryRun {
		return job.withPasswords(preview), nil
	}
	if err := preview.requireValid(); err != nil {
		return ImportedMembers{}, err
	}
	for line, chosen := range job.passwords {
		job.passwords[line] = cmp.Or(chosen, secret.FirstPassword())
		job.hashes[line], err = s.hashPassword(ctx, s.hashing.signedIn, job.passwords[line])
		if err != nil {
			return ImportedMembers{}, err
		}
	}
	isRepeat := true
	imported, err := db.Write(ctx, s.db, by, func(tx *db.Tx) (ImportedMembers, error) {
		isRepeat = false
		return job.addAll(tx)
	})
	if err != nil || isRepeat {
		return imported, err
	}
	return job.withPasswords(imported), nil
}

func readRoster(text string) (roster.Roster, error) {
	if utf8.RuneCountInString(text) > maxImportCharacters {
		return roster.Roster{}, fault.Field("text", i18n.T("不能超过%d个字符", "must be at most %d characters").With(maxImportCharacters))
	}
	pasted, err := roster.Read(text)
	if err != nil {
		return pasted, fault.InField("text", err)
	}
	if len(pasted.People) > maxImportRows {
		tooMany := i18n.T("共%d行，一次最多%d行，请分批粘贴", "has %d rows; paste at most %d at a time")
		return pasted, fault.Field("text", tooMany.With(len(pasted.People), maxImportRows))
	}
	return pasted, nil
}

// memberImport is one import under way. Passwords are kept apart from its result, which is stored for a repeat.
type memberImport struct {
	by                caller.Caller
	lang              i18n.Lang
	pasted            roster.Roster
	passwords, hashes map[int64]string // of the new rows, by line
}

// plan says what would become of each row now.
func (job *memberImport) plan(tx *db.Tx) ImportedMembers {
	planned := ImportedMembers{IgnoredColumns: append([]string{}, job.pasted.IgnoredColumns...)}
	room := placesOf(tx, job.by.WalletID())
	for _, person := range job.pasted.People {
		row := ImportedRow{
			Line: person.Line, Name: person.Name, Phone: person.Phone, Email: person.Email, Role: RoleMember,
			DailyCap: person.DailyCap, MonthlyCap: person.MonthlyCap, Result: rowInvalid, Problem: person.Problem.In(job.lang),
		}
		if person.IsManager {
			row.Role = RoleManager
		}
		if person.ListsNobody {
			row.Result = rowSkipped
		} else if row.Problem == "" {
			job.planRow(tx, &row, &room)
		}
		planned.Rows = append(planned.Rows, row)
	}
	return planned
}

// planRow asks for a place before it looks at the phone, so that a preview cannot test any number of phones for accounts.
func (job *memberImport) planRow(tx *db.Tx, row *ImportedRow, room *places) {
	row.MemberID = tx.Int(`SELECT id FROM members WHERE phone = ? AND deleted_at = 0 AND user_id = ?`, row.Phone, job.by.WalletID())
	if row.MemberID != 0 {
		row.Result = rowExists
		return
	}
	err := cmp.Or(room.requireOneFree(), requireRuns(job.by, caller.TeamRole(row.Role)))
	room.Taken++
	if err == nil && isPhoneTaken(tx, row.Phone) {
		err = fault.PhoneExists
	}
	if refusal, isRefused := errors.AsType[*fault.Error](err); isRefused {
		row.Problem = refusal.Message.In(job.lang)
		return
	}
	row.Result = rowNew
}

func (imported ImportedMembers) requireValid() error {
	i := slices.IndexFunc(imported.Rows, func(row ImportedRow) bool { return row.Result == rowInvalid })
	if i < 0 {
		return nil
	}
	refusal := fault.ImportInvalid.With(imported.Rows[i].Line, imported.Rows[i].Problem)
	refusal.Data = imported
	return refusal
}

var errTeamChanged = fault.Busy(i18n.T("导入期间有成员被移除，未添加任何成员，请重试", "A member was removed meanwhile, so nobody was added; try again"))

// addAll plans again under the installation's lock, since the team may have changed while the passwords were hashed.
func (job *memberImport) addAll(tx *db.Tx) (ImportedMembers, error) {
	tx.LockInstallation()
	imported := job.plan(tx)
	if err := imported.requireValid(); err != nil {
		return imported, err
	}
	var newRows []*ImportedRow
	for i, row := range imported.Rows {
		if row.Result != rowNew {
			continue
		}
		if job.hashes[row.Line] == "" {
			return imported, errTeamChanged
		}
		if err := claimPhone(tx, row.Phone); err != nil {
			return imported, err
		}
		newRows = append(newRows, &imported.Rows[i])
	}
	return imported, withTeam(tx, job.by, func(t team) (err error) {
		for _, row := range newRows {
			in := NewMember{Name: row.Name, Phone: row.Phone, Email: row.Email, Role: row.Role, DailyCap: row.DailyCap, MonthlyCap: row.MonthlyCap}
			row.Result = rowAdded
			row.MemberID, err = t.add(in, job.hashes[row.Line])
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (job *memberImport) withPasswords(imported ImportedMembers) ImportedMembers {
	for i, row := range imported.Rows {
		if row.Result == rowNew || row.Result == rowAdded {
			imported.Rows[i].Password = job.passwords[row.Line]
		}
	}
	return imported
}
