package userinput

import (
	"regexp"
	"slices"
	"strings"

	"cloudpc/internal/money"
)

// Row is a row of a table, with the line of the text on which it begins.
type Row struct {
	Line  int64
	Cells []string
}

var (
	lineEnds   = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u2028", "\n")
	quotedText = regexp.MustCompile(`"[^"]*"`)
	// Of two kinds that are on as many lines, the later is the likelier to be part of a cell.
	separatorKinds = []string{"\t", "|", ";；", ",，"}
)

// Table splits text that was copied from a spreadsheet, or typed, into rows. Cells are trimmed and blank rows dropped.
// Unlike encoding/csv it takes ASCII and full-width separators in one text, and a quote that opens no cell is text.
func Table(text string) []Row { return SplitTable(text, separatorsOf(lineEnds.Replace(text))) }

// SplitTable is Table for a text whose separators are known.
func SplitTable(text, separators string) []Row {
	text = lineEnds.Replace(strings.TrimPrefix(text, "\ufeff"))
	ends := separators + `\n`
	cell := regexp.MustCompile(`^(?: *"((?:[^"]|"")*)" *|([^` + ends + `]*))([` + ends + `]|$)`)
	var rows []Row
	for line := int64(1); text != ""; {
		row := Row{Line: line}
		for end := "-"; end != "\n" && end != ""; {
			match := cell.FindStringSubmatch(text)
			row.Cells = append(row.Cells, Trim(strings.ReplaceAll(match[1], `""`, `"`)+match[2]))
			line += int64(strings.Count(match[0], "\n"))
			text = text[len(match[0]):]
			end = match[3]
		}
		if slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" }) {
			rows = append(rows, row)
		}
	}
	return rows
}

// separatorsOf picks the kind of separator that is on most lines, outside quotes.
func separatorsOf(text string) string {
	lines := strings.Split(quotedText.ReplaceAllString(text, "x"), "\n")
	best, bestCount := separatorKinds[0], 0
	for _, kind := range separatorKinds {
		count := 0
		for _, line := range lines {
			if strings.ContainsAny(Trim(line), kind) {
				count++
			}
		}
		if count > bestCount {
			best, bestCount = kind, count
		}
	}
	return best
}

var (
	// A spreadsheet keeps digits as text by an apostrophe or a formula.
	textGuard      = regexp.MustCompile(`^'(.*)$|^="(.*)"$`)
	zeroDecimals   = regexp.MustCompile(`^([\d, ]+)[.,]0{1,2}$`)
	groupedDigits  = regexp.MustCompile(`^\d{1,4}((,\d{3})+|(\.\d{3,4}){2,})$`)
	scientificForm = regexp.MustCompile(`^(\d)(?:[.,](\d+))?[eE]\+?(\d{1,3})$`)
)

// PhoneCell is Phone for a cell that a spreadsheet may have taken for a number.
func PhoneCell(s string) (string, error) {
	s = textGuard.ReplaceAllString(Narrow(s), "$1$2")
	s = zeroDecimals.ReplaceAllString(s, "$1")
	if groupedDigits.MatchString(s) {
		s = strings.NewReplacer(",", "", ".", "").Replace(s)
	}
	if parts := scientificForm.FindStringSubmatch(s); parts != nil {
		exponent, _ := Int(parts[3])
		if exponent != int64(len(parts[2])) {
			return "", Refuse("被表格软件缩写，位数可能已丢失；请把该列设为文本后重新填写",
				"was shortened by the spreadsheet, and may have lost digits; format the column as text and enter it again")
		}
		s = parts[1] + parts[2]
	}
	return Phone(s)
}

var (
	pointBeforeThree = regexp.MustCompile(`^\D*[1-9]\d{0,2}[.。]\d{3}\D*$`)
	withExponent     = regexp.MustCompile(`\d(?:\.(\d*))?[eE]([+-]?\d+)`)
)

// AmountCell is Amount for a cell of a table, in whole fen. Nobody sees such a cell read as they type it, so it also
// refuses what another country's spreadsheet means otherwise, and what a narrow column has rounded.
func AmountCell(s string) (money.Amount, error) {
	s = textGuard.ReplaceAllString(Narrow(s), "$1$2")
	if pointBeforeThree.MatchString(s) {
		return 0, Refuse("含义不明确：最多两位小数，千位不能用点分隔", "is ambiguous: it may have at most two decimal places, and no point between thousands")
	}
	if stopsShortOfTheFen(s) {
		return 0, Refuse("被表格软件缩写，请写出全部数字", "was shortened by the spreadsheet; write out all of its digits")
	}
	amount, err := Amount(s)
	if err == nil && amount%money.Fen != 0 {
		return 0, Refuse("最多两位小数", "may have at most two decimal places")
	}
	return amount, err
}

// stopsShortOfTheFen reports whether a number has an exponent and too few digits, as 1.2E+03 has and 1.20050E+03 has not.
func stopsShortOfTheFen(s string) bool {
	parts := withExponent.FindStringSubmatch(s)
	if parts == nil {
		return false
	}
	exponent, _ := Int(parts[2])
	return int64(len(parts[1]))-exponent < 2
}
