package roster

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"

	"cloudpc/internal/document/workbook"
	"cloudpc/internal/i18n"
	"cloudpc/internal/userinput"
)

// maxCustomers is how many one file may list.
const maxCustomers = 5000

// maxOtherRows leaves room for titles, totals and repeated headings.
const maxOtherRows = 500

var customerList = listKind{
	headings: map[column]*regexp.Regexp{
		companyColumn: regexp.MustCompile(`^((公司|企业|单位|客户)(名称?|全称)?|(company|organi[sz]ation|customer)(name)?)$`),
		contactColumn: regexp.MustCompile(`^((联系人|负责人)(姓名)?|姓名|contact(name|person)?|name)$`),
		phoneColumn:   phoneHeading,
		emailColumn:   emailHeading,
		cashColumn:    regexp.MustCompile(`^((期初|初始)?现金(余额|金额)?|(opening|initial)?cash(balance)?)(元|yuan|cny|rmb)?$`),
		bonusColumn:   regexp.MustCompile(`^((期初|初始)?赠送(余额|金额)?|(opening|initial)?bonus(balance)?)(元|yuan|cny|rmb)?$`),
	},
	required:     []column{companyColumn, contactColumn},
	checkIgnored: checkIgnoredByCustomers,
}

var moneyHeading = regexp.MustCompile(`(?i)余额|金额|现金|赠送|赠金|结余|balance|cash|bonus|credit|amount`)

// checkIgnoredByCustomers passes over a column of money only beside both balances, since it may stand for either.
func checkIgnoredByCustomers(line int64, heading string, columns layout) error {
	hasBoth := slices.Contains(columns, cashColumn) && slices.Contains(columns, bonusColumn)
	isCompanyCode := strings.Contains(strings.ToLower(heading), "credit code")
	if hasBoth || isCompanyCode || !moneyHeading.MatchString(heading) {
		return nil
	}
	return userinput.Refuse("第%d行的表头“%s”含义不明，请改为“现金余额”（可退款）或“赠送余额”，或删除该列",
		`has the unclear heading "%[2]s" on line %[1]d; call it "Cash balance", which can be refunded, or "Bonus balance", or delete the column`,
		line, heading)
}

// CustomerHeadings are those of an empty file to fill in.
func CustomerHeadings(lang i18n.Lang) (headings []string) {
	for _, c := range []column{companyColumn, contactColumn, phoneColumn, emailColumn, cashColumn, bonusColumn} {
		headings = append(headings, columnNames[c].In(lang))
	}
	return headings
}

var (
	errNoHeadings = userinput.Refuse("中找不到表头，需要有一行写明“公司名称”“联系人”“手机号”",
		`has no line of headings; one must say "Company", "Contact" and "Phone"`)
	errTooManyCustomers = userinput.Refuse("超过%d行，请分成几个文件导入", "has more than %d rows; split it into several files", maxCustomers)
	errUnknownEncoding  = userinput.Refuse("不是 XLSX 文件，也不是 UTF-8 或 GBK 编码的文本，请另存为 XLSX 或“CSV UTF-8”",
		`is neither XLSX nor text in UTF-8 or GBK; save it as XLSX or as "CSV UTF-8"`)
)

// ReadCustomers reads a CSV or XLSX file. Its errors are as those of Read, and each Name is that of a contact.
func ReadCustomers(file []byte) (Roster, error) {
	readRows := rowsOfText
	if workbook.Is(file) {
		readRows = rowsOfWorkbook
	}
	rows, err := readRows(file)
	if err != nil {
		return Roster{}, err
	}
	if len(rows) > maxCustomers+maxOtherRows {
		return Roster{}, errTooManyCustomers
	}
	list, err := customerList.read(rows, nil)
	switch {
	case err != nil:
		return Roster{}, err
	case list.count() == 0:
		return Roster{}, userinput.Refuse("的表头之下没有任何用户", "lists nobody below its headings")
	case list.count() > maxCustomers:
		return Roster{}, errTooManyCustomers
	}
	return list, nil
}

// rowsOfWorkbook finds the one sheet that lists people, among any others with notes or charts.
func rowsOfWorkbook(file []byte) ([]userinput.Row, error) {
	sheets, err := workbook.Read(file)
	if err != nil {
		return nil, err
	}
	sheets = slices.DeleteFunc(sheets, func(sheet workbook.Sheet) bool { return !hasList(sheet) })
	if !slices.ContainsFunc(sheets, func(sheet workbook.Sheet) bool { return slices.ContainsFunc(sheet.Rows, isHeadings) }) {
		return nil, errNoHeadings
	}
	if len(sheets) > 1 {
		return nil, userinput.Refuse("的工作表“%s”和“%s”都有名单，请只保留一个，其余另存后分别导入",
			`has a list on both the sheets "%s" and "%s"; keep one, and import the others as files of their own`,
			userinput.Line(sheets[0].Name, maxQuoted), userinput.Line(sheets[1].Name, maxQuoted))
	}
	return sheets[0].Rows, nil
}

// hasList reports whether a sheet has a mobile number, or a line with more than one of the headings. So a list that goes on
// without headings is not left out unnoticed, and a sheet that only explains the column "Phone" is no list.
func hasList(sheet workbook.Sheet) bool {
	isOtherHeading := func(cell string) bool {
		c, _ := customerList.columnOf(cell)
		return c != ignoredColumn && c != phoneColumn
	}
	return slices.ContainsFunc(sheet.Rows, func(row userinput.Row) bool {
		return slices.ContainsFunc(row.Cells, isMobile) || (isHeadings(row) && slices.ContainsFunc(row.Cells, isOtherHeading))
	})
}

// fileSeparators are tried in turn. A spreadsheet puts no quotes around a full-width comma, so that separates cells
// only in a file whose headings it separates.
var fileSeparators = []string{"\t", ",", ";", "|", ",，", ";；"}

// rowsOfText splits every line as the headings are split.
func rowsOfText(file []byte) ([]userinput.Row, error) {
	text, err := decode(file)
	if err != nil {
		return nil, err
	}
	for _, separators := range fileSeparators {
		if !strings.ContainsAny(text, separators) {
			continue
		}
		rows := userinput.SplitTable(text, separators)
		if slices.ContainsFunc(rows, func(row userinput.Row) bool { return len(row.Cells) > 1 && isHeadings(row) }) {
			return rows, nil
		}
	}
	return nil, errNoHeadings
}

var chineseWord = regexp.MustCompile(`\p{Han}{2}`)

// decode takes a file that is not Unicode for GBK, which Excel saves on a Chinese Windows. Western text that is read
// so has lone Chinese characters in place of its accents, but no Chinese word.
func decode(file []byte) (string, error) {
	text, err := userinput.Decode(file)
	if err == nil {
		return string(text), nil
	}
	text, err = simplifiedchinese.GB18030.NewDecoder().Bytes(file)
	if err != nil || bytes.ContainsAny(text, "\x00"+string(utf8.RuneError)) || !chineseWord.Match(text) {
		return "", errUnknownEncoding
	}
	return string(text), nil
}
