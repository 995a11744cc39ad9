// Package roster reads a list of people: members as they are pasted from a spreadsheet or a chat, or customers as a
// spreadsheet saves them. It refuses what could mean two things, and says on which line.
package roster

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/internal/userinput"
)

// Roster is a list as it was read.
type Roster struct {
	People         []Person // one for each row that is neither blank nor headings
	IgnoredColumns []string
}

// Person is one row.
type Person struct {
	Line                         int64
	Name, Phone, Password, Email string
	IsManager                    bool
	DailyCap, MonthlyCap         money.Amount
	Company                      string
	Cash, Bonus                  money.Amount
	ListsNobody                  bool      // the row is a title, a total or a note, and Name has its text
	Problem                      i18n.Text // why the row cannot be used, if it cannot
}

// These are the limits of a member or a customer who is added alone.
const (
	maxName    = 50
	maxEmail   = 254
	maxCompany = 100
	maxAmount  = 1_000_000 * money.Yuan
)

// maxQuoted is how much of a cell a problem repeats.
const maxQuoted = 40

// read takes the columns of a list that has no headings, or else nil.
func (kind listKind) read(rows []userinput.Row, columns layout) (list Roster, err error) {
	for _, row := range rows {
		switch {
		case isMarkup(row):
		case isTotal(row) || isNote(row):
			list.People = append(list.People, Person{Line: row.Line, Name: textOf(row), ListsNobody: true})
		case isHeadings(row): // Several lists may be put together, each under its own.
			columns, err = list.readHeadings(kind, row)
		case columns == nil:
			list.People = append(list.People, readAboveHeadings(row))
		default:
			list.People = append(list.People, columns.read(row))
		}
		if err != nil {
			return list, err
		}
	}
	list.refuseRepeatedPhones()
	return list, nil
}

// count is the number of rows that are meant to list somebody.
func (r *Roster) count() (n int) {
	for _, p := range r.People {
		if !p.ListsNobody {
			n++
		}
	}
	return n
}

var markup = regexp.MustCompile("^([-=:+ ]*|```[a-z]*|sep=.?)$")

// isMarkup reports whether a row is only Markdown's rule or fence, or Excel's note of the separator.
func isMarkup(row userinput.Row) bool { return markup.MatchString(strings.Join(row.Cells, "")) }

// isTotal goes by the first word, since a sum of phones would pass for a phone. A company can be called Total, but then
// it also has a contact and a mobile number.
func isTotal(row userinput.Row) bool {
	first := fold(cmp.Or(row.Cells...))
	if !slices.Contains([]string{"合计", "总计", "小计", "total", "subtotal", "grandtotal"}, first) {
		return false
	}
	words := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" || userinput.IsNumber(cell) })
	return len(words) == 1 || !slices.ContainsFunc(row.Cells, isMobile)
}

var noteOpening = regexp.MustCompile(`(?i)^(#|(注|备注|说明|制表人?|制表日期|导出时间|数据来源|notes?|source)\s*:|(exported|generated|printed) (on|at|by)\b)`)

var serialNumber = regexp.MustCompile(`^#[A-Za-z-]*\d`)

// isNote reports whether a row is a remark under the table, which says so and has no phone. A row that begins with
// #1024 or #N/A is somebody whose phone is wrong.
func isNote(row userinput.Row) bool {
	first := userinput.Narrow(cmp.Or(row.Cells...))
	if serialNumber.MatchString(first) || spreadsheetError.MatchString(first) {
		return false
	}
	return noteOpening.MatchString(first) && !slices.ContainsFunc(row.Cells, isPhone)
}

func textOf(row userinput.Row) string { return userinput.Line(strings.Join(row.Cells, " "), maxName) }

// readAboveHeadings takes a row for a title, unless it may be a person who would then be left out unnoticed.
func readAboveHeadings(row userinput.Row) Person {
	p := Person{Line: row.Line, Name: textOf(row)}
	if slices.ContainsFunc(row.Cells, isMobile) {
		p.Problem = i18n.T("这一行有手机号，却在表头之上；请删除它，或移到表头之下", "This line has a phone but is above the headings; delete it, or move it below them")
	} else {
		p.ListsNobody = true
	}
	return p
}

// read reads every cell, so that a preview can show them all, and keeps the first problem.
func (columns layout) read(row userinput.Row) Person {
	p := Person{Line: row.Line}
	for i, c := range columns {
		cell := ""
		if i < len(row.Cells) {
			cell = row.Cells[i]
		}
		problem, isRefused := errors.AsType[userinput.Problem](p.set(c, cell))
		if isRefused && p.Problem.EN == "" {
			p.Problem = describe(c, cell, problem)
		}
	}
	if columns.isOverrunBy(row.Cells) {
		p.Problem = i18n.T("这一行的单元格比列数多；请删除多出的内容，含逗号的内容请加引号",
			"This line has more cells than there are columns; delete the rest, or put quotes around a value with a comma")
	}
	return p
}

var splitThousands = regexp.MustCompile(`^\D?[1-9]\d{0,2},\d{3}(\.\d+)?$`)

// isOverrunBy allows blank cells after the last column, unless a balance such as 1,500 may have been split in two.
func (columns layout) isOverrunBy(cells []string) bool {
	if len(cells) <= len(columns) {
		return false
	}
	for i, c := range columns {
		if c.isBalance() && splitThousands.MatchString(cells[i]+","+cells[i+1]) {
			return true
		}
	}
	return strings.Join(cells[len(columns):], "") != ""
}

// describe never repeats a password.
func describe(c column, cell string, problem userinput.Problem) i18n.Text {
	if cell == "" || c == passwordColumn {
		return i18n.T("%s%s", "%s %s").With(columnNames[c], problem.Text)
	}
	return i18n.T("%s“%s”%s", `%s "%s" %s`).With(columnNames[c], userinput.Line(cell, maxQuoted), problem.Text)
}

func (p *Person) set(c column, cell string) (err error) {
	if cell == "" && slices.Contains([]column{nameColumn, companyColumn, contactColumn, phoneColumn}, c) {
		return userinput.Refuse("未填写", "is missing")
	}
	if cell == "" {
		return nil
	}
	switch c {
	case nameColumn, contactColumn:
		p.Name = userinput.Line(cell, maxName)
		err = checkName(cell, maxName)
	case companyColumn:
		p.Company = userinput.Line(cell, maxCompany)
		err = checkName(cell, maxCompany)
	case cashColumn:
		p.Cash, err = readAmount(cell)
	case bonusColumn:
		p.Bonus, err = readAmount(cell)
	case phoneColumn:
		p.Phone, err = userinput.PhoneCell(cell)
	case passwordColumn:
		p.Password = cell
		err = checkPassword(cell)
	case roleColumn:
		p.IsManager, err = readRole(cell)
	case dailyCapColumn:
		p.DailyCap, err = readCap(cell)
	case monthlyCapColumn:
		p.MonthlyCap, err = readCap(cell)
	case emailColumn:
		p.Email, err = readEmail(cell)
	}
	return err
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|NAME\?|[A-Z/0]+!)$`)

func checkName(name string, limit int) error {
	switch {
	case utf8.RuneCountInString(name) > limit:
		return userinput.Refuse("不能超过%d个字符", "must be at most %d characters", limit)
	case strings.ContainsFunc(name, unicode.IsControl):
		return userinput.Refuse("不能包含换行或控制字符", "must not contain line breaks or control characters")
	case strings.ContainsRune(name, utf8.RuneError):
		return userinput.Refuse("含有乱码，请直接从表格软件中复制", "is garbled; copy the rows from the spreadsheet itself")
	case spreadsheetError.MatchString(name):
		return userinput.Refuse("是公式的错误值", "is the error of a formula")
	case isMobile(name):
		return userinput.Refuse("是手机号，请检查列的顺序", "is a phone; check the order of the columns")
	}
	return nil
}

var shortenedNumber = regexp.MustCompile(`^\d\.\d+E\+\d+$`)

func checkPassword(password string) error {
	if shortenedNumber.MatchString(password) {
		return userinput.Refuse("被表格软件缩写，请把该列设为文本后重新复制", "was shortened by the spreadsheet; format the column as text and copy it again")
	}
	return userinput.Password(password)
}

// readRole takes no word such as "teacher" for a manager, who can spend and change much.
func readRole(cell string) (isManager bool, err error) {
	switch fold(cell) {
	case "manager", "teammanager", "团队管理员", "管理员":
		return true, nil
	case "member", "student", "成员", "普通成员", "学生", "学员", "员工":
		return false, nil
	}
	return false, userinput.Refuse("必须是“成员”或“团队管理员”", `must be "member" or "manager"`)
}

// nothing matches what people and accounting formats put in a cell that has no value.
var nothing = regexp.MustCompile(`(?i)^(¥?\s*[\p{Pd}/]+|无|none)$`)

func readCap(cell string) (money.Amount, error) {
	if !spreadsheetError.MatchString(cell) && slices.Contains([]string{"不限", "不限制", "无限制", "nolimit", "unlimited", "na"}, fold(cell)) {
		return 0, nil
	}
	return readAmount(cell)
}

func readAmount(cell string) (money.Amount, error) {
	if nothing.MatchString(userinput.Narrow(cell)) {
		return 0, nil
	}
	amount, err := userinput.AmountCell(cell)
	switch {
	case err != nil:
		return 0, err
	case amount < 0 || amount > maxAmount:
		return 0, userinput.Refuse("必须在0到%s元之间", "must be from 0 to ¥%s", maxAmount)
	}
	return amount, nil
}

func readEmail(cell string) (string, error) {
	if nothing.MatchString(userinput.Narrow(cell)) {
		return "", nil
	}
	if len(cell) > maxEmail {
		return "", userinput.Refuse("不能超过%d个字符", "must be at most %d characters", maxEmail)
	}
	return userinput.Email(cell)
}

func (r *Roster) refuseRepeatedPhones() {
	firstLines := map[string]int64{}
	for i, p := range r.People {
		first, isRepeated := firstLines[p.Phone]
		if !isRepeated {
			firstLines[p.Phone] = p.Line
		} else if !p.ListsNobody && p.Problem.EN == "" {
			r.People[i].Problem = i18n.T("手机号与第%d行重复", "Line %d has the same phone").With(first)
		}
	}
}
