package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"cloudpc/internal/i18n"
	"cloudpc/internal/userinput"
)

// column is what a column holds.
type column int

const (
	ignoredColumn column = iota
	nameColumn
	phoneColumn
	passwordColumn
	roleColumn
	dailyCapColumn
	monthlyCapColumn
	emailColumn
	companyColumn
	contactColumn
	cashColumn
	bonusColumn
)

// layout says what each cell of a row holds.
type layout []column

var columnNames = map[column]i18n.Text{
	nameColumn:       i18n.T("姓名", "Name"),
	phoneColumn:      i18n.T("手机号", "Phone"),
	passwordColumn:   i18n.T("密码", "Password"),
	roleColumn:       i18n.T("角色", "Role"),
	dailyCapColumn:   i18n.T("每日额度", "Daily cap"),
	monthlyCapColumn: i18n.T("每月额度", "Monthly cap"),
	emailColumn:      i18n.T("邮箱", "E-mail"),
	companyColumn:    i18n.T("公司名称", "Company"),
	contactColumn:    i18n.T("联系人", "Contact"),
	cashColumn:       i18n.T("现金余额", "Cash balance"),
	bonusColumn:      i18n.T("赠送余额", "Bonus balance"),
}

// listKind is what a list is of, which decides the columns that it may have.
type listKind struct {
	headings map[column]*regexp.Regexp // they match a heading that has been folded
	required []column                  // besides the phone
	// checkIgnored refuses a heading that means nothing here, if it would do harm to pass its column over.
	checkIgnored func(line int64, heading string, columns layout) error
}

const whose = `(成员|学生|学员|员工|联系人|客户|member|student|employee|contact|customer)?`

var (
	phoneHeading = regexp.MustCompile(`^` + whose + `((联系|移动|登录)?(手机|电话)(号|号码)?|联系方式|(phone|mobile|mobilephone|cell|cellphone|tel|telephone)(number|no)?)$`)
	emailHeading = regexp.MustCompile(`^` + whose + `((电子|联系)?(邮箱|邮件)(地址)?|e?mail(address)?)$`)

	remark = regexp.MustCompile(`\(.*\)|\[.*\]|【.*】|/\s*元$`)
	// yuanRemark matches the folded remarks that leave a column's amounts in yuan, as "万元" and "USD" do not.
	yuanRemark   = regexp.MustCompile(`^(单位|人民币|元|选填|可选|必填|不?可退款?|in|yuan|cny|rmb|optional|required|(non|not)?refundable)*$`)
	mobileNumber = regexp.MustCompile(`^1[3-9]\d{9}$`)
)

func (c column) isBalance() bool { return c == cashColumn || c == bonusColumn }

// fold keeps only the letters and digits, in lower case.
func fold(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, userinput.Narrow(s))
}

func withoutRemark(heading string) string {
	return fold(remark.ReplaceAllString(userinput.Narrow(heading), ""))
}

// columnOf reads a heading. It is not exact if it has a remark, as "每日额度（元）" has.
func (kind listKind) columnOf(heading string) (c column, isExact bool) {
	bare := withoutRemark(heading)
	for c, pattern := range kind.headings {
		if pattern.MatchString(bare) {
			return c, bare == fold(heading)
		}
	}
	return ignoredColumn, false
}

func isHeadings(row userinput.Row) bool {
	namesPhone := func(cell string) bool { return phoneHeading.MatchString(withoutRemark(cell)) }
	return slices.ContainsFunc(row.Cells, namesPhone) && !slices.ContainsFunc(row.Cells, isPhone)
}

// readHeadings prefers "Phone" to "Phone (home)", and refuses two headings of which neither is better.
func (r *Roster) readHeadings(kind listKind, row userinput.Row) (layout, error) {
	hasExact := map[column]bool{}
	for _, heading := range row.Cells {
		c, isExact := kind.columnOf(heading)
		hasExact[c] = hasExact[c] || isExact
	}
	columns := make(layout, len(row.Cells))
	var unknown []string
	for i, heading := range row.Cells {
		c, isExact := kind.columnOf(heading)
		quoted := userinput.Line(heading, maxQuoted)
		switch {
		case c == ignoredColumn:
			unknown = append(unknown, quoted)
			r.ignore(quoted)
		case c.isBalance() && !isInYuan(heading):
			return nil, userinput.Refuse("第%d行的表头“%s”单位不明，金额须以元填写，表头请写“%s”",
				`has the heading "%[2]s" on line %[1]d, whose unit is unclear; give the amounts in yuan, under "%[3]s"`, row.Line, quoted, columnNames[c])
		case !isExact && hasExact[c] && !c.isBalance():
			r.ignore(quoted)
		case slices.Contains(columns, c):
			return nil, userinput.Refuse("第%d行的表头有两列“%s”，请只保留一列", `has two columns for "%[2]s" on line %[1]d; keep one`, row.Line, columnNames[c])
		default:
			columns[i] = c
		}
	}
	for _, heading := range unknown {
		if err := kind.checkIgnored(row.Line, heading, columns); err != nil {
			return nil, err
		}
	}
	for _, c := range kind.required {
		if !slices.Contains(columns, c) {
			return nil, userinput.Refuse("第%d行的表头缺少“%s”一列", `has no column "%[2]s" among the headings on line %[1]d`, row.Line, columnNames[c])
		}
	}
	return columns, nil
}

var foreignCurrency = regexp.MustCompile(`[$€£₩]`)

func isInYuan(heading string) bool {
	heading = userinput.Narrow(heading)
	return yuanRemark.MatchString(fold(remark.FindString(heading))) && !foreignCurrency.MatchString(heading)
}

// maxIgnoredColumns bounds how many are named.
const maxIgnoredColumns = 50

func (r *Roster) ignore(heading string) {
	if heading != "" && len(r.IgnoredColumns) < maxIgnoredColumns && !slices.Contains(r.IgnoredColumns, heading) {
		r.IgnoredColumns = append(r.IgnoredColumns, heading)
	}
}

func isPhone(cell string) bool {
	_, err := userinput.PhoneCell(cell)
	return err == nil
}

func isMobile(cell string) bool {
	phone, _ := userinput.PhoneCell(cell)
	return mobileNumber.MatchString(phone)
}
