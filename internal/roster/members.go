package roster

import (
	"regexp"
	"slices"
	"strings"

	"cloudpc/internal/userinput"
)

const capWords = `(消费)?(额度|限额|上限)|(spending)?(cap|limit)` //nolint:gosec // These are words of a heading, and no secret.

var memberList = listKind{
	headings: map[column]*regexp.Regexp{
		nameColumn:       regexp.MustCompile(`^(` + whose + `(姓名|名字|名称|name|fullname)|成员|学生|学员|员工|联系人|member|student)$`),
		phoneColumn:      phoneHeading,
		passwordColumn:   regexp.MustCompile(`^((初始|登录)?密码|(initial|first)?password)$`),
		roleColumn:       regexp.MustCompile(`^(角色|身份|role)$`),
		dailyCapColumn:   regexp.MustCompile(`^(每日|每天|单日|日|daily|day)(` + capWords + `)$`),
		monthlyCapColumn: regexp.MustCompile(`^(每月|单月|月度|月|monthly|month)(` + capWords + `)$`),
		emailColumn:      emailHeading,
	},
	required:     []column{nameColumn},
	checkIgnored: checkIgnoredByMembers,
}

var capOrPasswordHeading = regexp.MustCompile(`(?i)额度|限额|上限|密码|\b(cap|limit|quota|budget|password)s?\b`)

// checkIgnoredByMembers passes over no column without which the members would get no cap, or another password.
func checkIgnoredByMembers(line int64, heading string, _ layout) error {
	if !capOrPasswordHeading.MatchString(strings.ReplaceAll(heading, "_", " ")) {
		return nil
	}
	return userinput.Refuse("第%d行的表头“%s”含义不明，请改为“每日额度”“每月额度”或“密码”，或删除该列",
		`has the unclear heading "%[2]s" on line %[1]d; call it "Daily cap", "Monthly cap" or "Password", or delete the column`, line, heading)
}

// Read reads a pasted list of members. Its error is a userinput.Problem with the whole; that of a row is in its Person.
func Read(text string) (list Roster, err error) {
	rows := userinput.Table(text)
	for i, row := range rows {
		rows[i].Cells = splitTypedLine(row.Cells)
	}
	var columns layout
	if !slices.ContainsFunc(rows, isHeadings) {
		columns, err = guessLayout(rows)
	}
	if err != nil {
		return list, err
	}
	list, err = memberList.read(rows, columns)
	if err == nil && list.count() == 0 {
		return list, userinput.Refuse("没有任何成员，请每行填写一人的姓名和手机号", "lists nobody; give a name and a phone on each line")
	}
	return list, err
}

const (
	typedNumbering = `(?:\d{1,3}[.、)]\s*)?`
	typedName      = `([^\d\s+:][^\d+:]*?)`
	typedPhone     = `((?:\+?86[ -]?)?1\d\d[ -]\d{4}[ -]\d{4}|(?:\+86 |\+)?\d[\d-]{5,})`
)

var (
	nameThenPhone = regexp.MustCompile(`^` + typedNumbering + typedName + `[\s:、]*` + typedPhone + `$`)
	phoneThenName = regexp.MustCompile(`^` + typedNumbering + typedPhone + `[\s:、]*` + typedName + `$`)
)

// splitTypedLine splits a line that has only spaces between a name and a phone, or between their headings.
func splitTypedLine(cells []string) []string {
	if len(cells) != 1 {
		return cells
	}
	line := userinput.Narrow(cells[0])
	if parts := nameThenPhone.FindStringSubmatch(line); parts != nil {
		return parts[1:]
	}
	if parts := phoneThenName.FindStringSubmatch(line); parts != nil {
		return parts[1:]
	}
	if words := strings.Fields(line); len(words) == 2 && isHeadings(userinput.Row{Cells: words}) {
		return words
	}
	return cells
}

// columnsAfterPhone are those of a list without headings.
var columnsAfterPhone = layout{passwordColumn, roleColumn, dailyCapColumn, monthlyCapColumn}

// guessLayout is for a list without headings. It goes by the first row with a phone, and looks for a mobile number
// first, since a student's number would pass for any other phone.
func guessLayout(rows []userinput.Row) (layout, error) {
	for _, isWanted := range []func(string) bool{isMobile, isPhone} {
		for _, row := range rows {
			if phoneAt := slices.IndexFunc(row.Cells, isWanted); phoneAt >= 0 {
				return layoutAround(row, phoneAt)
			}
		}
	}
	return slices.Concat(layout{nameColumn, phoneColumn}, columnsAfterPhone), nil
}

// layoutAround finds the name before the phone, or else just after it. Blanks and numbering may come first.
func layoutAround(row userinput.Row, phoneAt int) (layout, error) {
	columns := make(layout, phoneAt)
	for i, cell := range row.Cells[:phoneAt] {
		if cell == "" || userinput.IsNumber(cell) {
			continue
		}
		if slices.Contains(columns, nameColumn) {
			return nil, userinput.Refuse("无法确定第%d行的哪一列是姓名，请在最上面加一行表头，如“姓名”“手机号”",
				`does not show which column of line %d is the name; add a first line of headings, such as "Name" and "Phone"`, row.Line)
		}
		columns[i] = nameColumn
	}
	if slices.Contains(columns, nameColumn) {
		return slices.Concat(columns, layout{phoneColumn}, columnsAfterPhone), nil
	}
	return slices.Concat(columns, layout{phoneColumn, nameColumn}, columnsAfterPhone), nil
}
