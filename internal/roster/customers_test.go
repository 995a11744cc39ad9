package roster

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"cloudpc/internal/i18n"
)

const customerHeadings = "公司名称,联系人,手机号,邮箱,现金余额,赠送余额\n"

func encoded(t *testing.T, as encoding.Encoding, text string) []byte {
	file, err := as.NewEncoder().Bytes([]byte(text))
	require.NoError(t, err)
	return file
}

// xlsx writes rows to the first sheet, and then lets each change have the workbook.
func xlsx(t *testing.T, rows [][]any, changes ...func(*excelize.File) error) []byte {
	book := excelize.NewFile()
	for i, row := range rows {
		require.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	for _, change := range changes {
		require.NoError(t, change(book))
	}
	file, err := book.WriteToBuffer()
	require.NoError(t, err)
	return file.Bytes()
}

func withSheet(name string, row ...any) func(*excelize.File) error {
	return func(book *excelize.File) error {
		if _, err := book.NewSheet(name); err != nil {
			return err
		}
		return book.SetSheetRow(name, "A1", &row)
	}
}

// asXlsxWriterSaves turns the number 105 into a formula that nothing has calculated.
func asXlsxWriterSaves(t *testing.T, file []byte) []byte {
	source, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	require.NoError(t, err)
	var changed bytes.Buffer
	archive := zip.NewWriter(&changed)
	edits := strings.NewReplacer("<v>105</v>", "<f>100+5</f><v>0</v>", "</workbook>", `<calcPr calcId="124519" fullCalcOnLoad="1"/></workbook>`)
	for _, part := range source.File {
		content, err := fs.ReadFile(source, part.Name)
		require.NoError(t, err)
		w, err := archive.Create(part.Name)
		require.NoError(t, err)
		_, err = edits.WriteString(w, string(content))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return changed.Bytes()
}

func TestAWorkbooksDatesAreNoAmountsAndItsNamesNoNumbers(t *testing.T) {
	inYuan := func(book *excelize.File) error {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: new(`"¥"#,##0`)})
		if err != nil {
			return err
		}
		return book.SetCellStyle("Sheet1", "D5", "D5", style)
	}
	list, err := ReadCustomers(xlsx(t, [][]any{
		{"公司名称", "联系人", "手机号", "现金余额"}, {},
		{"甲", "张", 13800138000, time.Date(2026, 1, 5, 0, 0, 0, 0, time.UTC)},
		{"乙", "李", 13900139000, true},
		{"3E5", "王", 13700137000, 46027.25},
	}, inYuan))
	require.NoError(t, err)
	assert.Contains(t, list.People[0].Problem.EN, "Cash balance")
	assert.Contains(t, list.People[1].Problem.EN, `Cash balance "TRUE"`)
	assert.Equal(t, "3E5 46027.25", fmt.Sprint(list.People[2].Company, " ", list.People[2].Cash))
}

func TestEveryFormOfAFileGivesTheSameCustomers(t *testing.T) {
	const plain = customerHeadings + "星河，设计,张三,13800138000,a@example.com,1200.50,2.000E+01\nTotal,Li Lei,13900139000,,,\n"
	for name, file := range map[string][]byte{
		"plain":  []byte(plain),
		"GBK":    encoded(t, simplifiedchinese.GBK, strings.ReplaceAll(plain, "\n", "\r\n")),
		"UTF-16": encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(plain, ",", "\t")),
		"English, in another order": []byte("\ufeffsep=;\nCustomers, 2026\n\nNo.;Bonus;Phone number;Cash (CNY);Balance;Company name;Contact;Email\n" +
			"1;20.00;1.3800138000E+10;¥1,200.50;1220.5;星河，设计;张三;a@example.com\n;;;\n2;-;'13900139000;0;0;Total;Li Lei;无\n" +
			"合计;20;;1200.5\n制表人：王五"),
		"XLSX": xlsx(t, [][]any{
			{"客户名单"}, {}, {nil, "手机号*", "公司名称", "联系人", "现金余额（元）", "赠送余额", "邮箱"},
			{nil, 13800138000, "星河，设计", "张三", 1200.4999999999998, "20", "a@example.com"},
			{}, {nil, "1.3900139E10", "Total", "Li Lei"},
		}, withSheet("说明", "请勿修改表头"), withSheet("字段", "手机号", "必填，用于登录")),
	} {
		list, err := ReadCustomers(file)
		require.NoError(t, err, name)
		var read []string
		for _, p := range list.People {
			if !p.ListsNobody {
				read = append(read, fmt.Sprintln(p.Company, p.Name, p.Phone, p.Email, p.Cash, p.Bonus, p.Problem.EN))
			}
		}
		assert.Equal(t, []string{"星河，设计 张三 13800138000 a@example.com 1200.50 20.00 \n", "Total Li Lei 13900139000  0.00 0.00 \n"}, read, name)
	}
}

func TestACustomerWhoCouldMeanTwoThingsIsRefusedByLine(t *testing.T) {
	for row, problem := range map[string]string{
		"乙,李,13900139000,,1.500,":     `Cash balance "1.500" is ambiguous`,
		`乙,李,13900139000,,"12,50",`:   "the comma is ambiguous",
		"乙,李,13900139000,,1,500,":     "more cells than there are columns",
		"乙,李,13900139000,,1.2E+05,":   "was shortened",
		"乙,李,13900139000,,0.125,":     "at most two decimal places",
		"乙,李,13900139000,,,-5":        `Bonus balance "-5" must be from 0`,
		"乙,李,13900139000,,1000000.01": "must be from 0",
		"乙,李,13900139000,,#N/A,":      "must be a number",
		"乙,李,13900139000,,####,":      "must be a number",
		"乙,李,13900139000,,$5,":        "must be a number",
		"乙,李,1.39E+10":                "may have lost digits",
		"乙,李,+86 138 0013 8000":       "Line 2 has the same phone",
		"#REF!,李,13900139000":         "is the error of a formula",
		"#1024,李,1.39E+10,,500":       "may have lost digits",
		"#N/A,#N/A,#N/A,,500":         "is the error of a formula",
		"乙,,13900139000":              "Contact is missing",
		"乙":                           "Contact is missing",
	} {
		list, err := ReadCustomers([]byte(customerHeadings + "甲,张,13800138000\n\n" + row))
		require.NoError(t, err, row)
		assert.Empty(t, list.People[0].Problem.EN, row)
		assert.EqualValues(t, 4, list.People[1].Line, row)
		assert.Contains(t, list.People[1].Problem.EN, problem, row)
	}
}

func TestAFileThatCannotBeReadSaysWhy(t *testing.T) {
	rows := [][]any{{"公司名称", "联系人", "手机号", "现金余额"}, {"甲", "张", 13800138000}}
	whole := xlsx(t, rows)
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", UncompressedSize64: 32<<20 + 1})
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	damaged := bytes.Clone(whole)
	damaged[bytes.Index(damaged, []byte("xl/worksheets/sheet1.xml"))+200] ^= 1

	for _, c := range []struct {
		problem string
		file    []byte
	}{
		{"has no line of headings", []byte("甲,张,13800138000")},
		{`has no column "Contact"`, []byte("公司名称,手机号\n甲,13800138000")},
		{`unclear heading "余额" on line 1`, []byte("公司名称,联系人,手机号,余额\n甲,张,13800138000,5")},
		{"whose unit is unclear", []byte("公司名称,联系人,手机号,现金余额（万元）\n甲,张,13800138000,5")},
		{"whose unit is unclear", []byte("Company,Contact,Phone,Cash ($)\nA,B,13800138000,5")},
		{`two columns for "Cash balance"`, []byte("公司名称,联系人,手机号,现金,现金余额（元）\n甲,张,13800138000,5,6")},
		{"lists nobody", []byte(strings.Join(CustomerHeadings(i18n.EN), ","))},
		{"more than 5000 rows", []byte(customerHeadings + strings.Repeat("甲,张,13800138000\n", maxCustomers+1))},
		{"neither XLSX nor text", encoded(t, charmap.Windows1252, "Company,Contact,Phone\nMüller,B,13800138000")},
		{"old XLS file", []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")},
		{"not a whole XLSX file", whole[:len(whole)/2]},
		{"not a whole XLSX file", damaged},
		{"unzips to more than 32 MB", bomb.Bytes()},
		{`both the sheets "Sheet1" and "旧"`, xlsx(t, rows, withSheet("旧", rows[0]...))},
		{`both the sheets "Sheet1" and "续"`, xlsx(t, rows, withSheet("续", "乙", "李", 13900139000))},
		{"formula without its result in cell D2", asXlsxWriterSaves(t, xlsx(t, rows, func(book *excelize.File) error { return book.SetCellValue("Sheet1", "D2", 105) }))},
		{"more than 200 columns on line 2", xlsx(t, rows, func(book *excelize.File) error { return book.SetCellValue("Sheet1", "XFD2", 1) })},
		{"formula without its result in cell D2", xlsx(t, rows, func(book *excelize.File) error { return book.SetCellFormula("Sheet1", "D2", "1+1") })},
	} {
		_, err := ReadCustomers(c.file)
		assert.ErrorContains(t, err, c.problem, c.problem)
	}
}
