package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/joho/godotenv"

	"cloudpc/internal/userinput"
)

// variable is a name and its value, from .env or from the process's environment.
type variable struct {
	name, value string
	// line is where it begins in .env. It is 0 for one of the process.
	line int
	// formerValue is what the first release read, which took a comment in the place of a value for the value.
	formerValue string
}

// isComment reports whether there is a comment where the value would be.
func (v variable) isComment() bool { return v.value == "" && strings.HasPrefix(v.formerValue, "#") }

func (v variable) place() string {
	if v.line == 0 {
		return "in the environment"
	}
	return fmt.Sprintf("on line %d of .env", v.line)
}

var (
	assignment = regexp.MustCompile(`^(?:export[ \t]+)?([\pL\pN_][\pL\pN_.\[\] \t-]*?)[\t\pZ]*[=:]`)
	// bareName is how a Compose file's .env passes a variable on from the environment.
	bareName      = regexp.MustCompile(`^(?:export[ \t]+)?[A-Z_][A-Z0-9_]*$`)
	inlineComment = regexp.MustCompile(`[\t\pZ]#.*`)
	quotedValue   = regexp.MustCompile(`(?s)^(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')`)

	doubleQuoteEscapes = strings.NewReplacer(
		`\\`, `\`, `\"`, `"`, `\$`, `$`, `\n`, "\n", `\r`, "\r", `\t`, "\t", `\a`, "\a", `\b`, "\b", `\f`, "\f", `\v`, "\v")
	singleQuoteEscapes = strings.NewReplacer(`\\`, `\\`, `\'`, `'`)
)

// readDotEnv parses a file in Docker Compose's syntax. No library does it, because they expand the dollar signs in
// passwords, or quote the file in their errors, secrets and all.
func readDotEnv(path string) ([]variable, error) {
	raw, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err == nil {
		raw, err = userinput.Decode(raw)
	}
	if err != nil {
		return nil, err
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(raw))
	var variables []variable
	for rest := text; rest != ""; {
		line, after, _ := strings.Cut(rest, "\n")
		if isBlankOrComment(line) || bareName.MatchString(userinput.Trim(line)) {
			rest = after
			continue
		}
		number := 1 + strings.Count(text[:len(text)-len(rest)], "\n")
		v, after, ok := cutVariable(rest)
		if !ok {
			return nil, fmt.Errorf("line %d is not NAME=value", number)
		}
		v.line = number
		v.formerValue = formerReading(line, v)
		variables = append(variables, v)
		rest = after
	}
	return variables, nil
}

func isBlankOrComment(line string) bool {
	line = userinput.Trim(line)
	return line == "" || line[0] == '#'
}

// skipBlanks drops the blanks before the first word of a text whose first line has one.
func skipBlanks(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return text[strings.Index(line, userinput.Trim(line)):]
}

// cutVariable parses the assignment at the start of a text, and returns what follows it.
func cutVariable(text string) (v variable, rest string, ok bool) {
	text = skipBlanks(text)
	head := assignment.FindStringSubmatch(text)
	if head == nil {
		return v, "", false
	}
	v.name = head[1]
	text = text[len(head[0]):]
	line, rest, _ := strings.Cut(text, "\n")
	if strings.IndexAny(userinput.Trim(line), `"'`) != 0 {
		v.value = userinput.Trim(inlineComment.ReplaceAllString(line, ""))
		if passedOnComment.MatchString(v.value) {
			v.value = "" // The same file must mean the same whether we read it or Compose delivers it.
		}
		return v, rest, true
	}

	text = skipBlanks(text)
	quoted := quotedValue.FindString(text)
	if quoted == "" {
		return v, "", false
	}
	escapes := doubleQuoteEscapes
	if quoted[0] == '\'' {
		escapes = singleQuoteEscapes
	}
	v.value = escapes.Replace(quoted[1 : len(quoted)-1])
	rest = text[len(quoted):]
	// Anything else after the closing quote means that a quote is missing, or that one in the value is not escaped.
	tail, _, _ := strings.Cut(rest, "\n")
	return v, rest, isBlankOrComment(tail) || assignment.MatchString(userinput.Trim(tail))
}

// formerReading parses a line as the first release did, with dollar signs hidden from the parser as NULs. A line that
// it refused cannot have been in use, so that one counts as unchanged.
func formerReading(line string, v variable) string {
	parsed, err := godotenv.Unmarshal(strings.ReplaceAll(userinput.Trim(line), "$", "\x00"))
	value, found := parsed[v.name]
	if err != nil || !found {
		return v.value
	}
	return strings.ReplaceAll(value, "\x00", "$")
}
