package config

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/caarlos0/env/v11"

	"cloudpc/internal/userinput"
)

// Environment is the variables of ./.env, overridden by those of the process. Empty values count as unset.
type Environment struct{ variables map[string]variable }

// passedOnComment matches what Docker Compose makes of `NAME= # a comment`, which it passes on as the value.
var passedOnComment = regexp.MustCompile(`^#(\s|$)`)

// ReadEnvironment reads .env, if there is one, and the process's environment.
func ReadEnvironment() (Environment, error) {
	file, err := readDotEnv(".env")
	if err != nil {
		return Environment{}, fmt.Errorf(".env: %w", err)
	}
	variables := map[string]variable{}
	for _, v := range file {
		variables[v.name] = v.trimmed()
	}
	for name, value := range env.ToMap(os.Environ()) {
		v := variable{name: name, value: value, formerValue: value}.trimmed()
		if passedOnComment.MatchString(v.value) {
			v.value = ""
		}
		if v.value != "" || (v.isComment() && variables[name].value == "") {
			variables[name] = v
		}
	}
	return Environment{variables}, nil
}

// trimmed drops the blanks around any value but a password.
func (v variable) trimmed() variable {
	if !strings.HasSuffix(v.name, "_PASSWORD") {
		v.value = userinput.Trim(v.value)
		v.formerValue = userinput.Trim(v.formerValue)
	}
	return v
}

func (e Environment) sorted() []variable {
	return slices.SortedFunc(maps.Values(e.variables), func(a, b variable) int { return strings.Compare(a.name, b.name) })
}

// Values returns the variables that are set.
func (e Environment) Values() map[string]string {
	values := map[string]string{}
	for name, v := range e.variables {
		if v.value != "" {
			values[name] = v.value
		}
	}
	return values
}

// Load reads and checks the settings of one mode.
func (e Environment) Load(mode Mode) (*Config, error) {
	comments := comments{}
	for name, v := range e.variables {
		if v.isComment() && mode == Serve {
			comments[name] = v.formerValue
		}
	}
	c, err := Load(mode, e.Values())
	if err != nil {
		return nil, comments.explain(err)
	}
	c.comments = comments
	return c, nil
}

// Remark is something about a variable that an operator should know. It never repeats a value.
type Remark struct {
	Text string
	// IsMistake is false where the variable may well be as its author meant it.
	IsMistake bool
}

var (
	secretName = regexp.MustCompile(`_(KEY|PASSWORD|SECRET|URL)$`)
	// hashedWord matches a comment that looks more like a password.
	hashedWord = regexp.MustCompile(`^#[[:graph:]]+$`)
)

// Remarks names the settings that do not exist, and the secrets that may not be read as they were meant.
func (e Environment) Remarks() []Remark {
	known := settingNames()
	var remarks []Remark
	for _, v := range e.sorted() {
		var remark Remark
		if slices.Contains(known, v.name) {
			remark.Text = doubtAbout(v)
		} else {
			remark = remarkOnUnknown(v, known)
		}
		if remark.Text != "" {
			remarks = append(remarks, remark)
		}
	}
	return remarks
}

func doubtAbout(v variable) string {
	subject := v.name + " " + v.place()
	switch {
	case !secretName.MatchString(v.name):
		return ""
	case v.isComment() && hashedWord.MatchString(v.formerValue):
		return subject + " is unset, since a # after a space begins a comment; put the value in single quotes if it is one"
	case v.isComment():
		return ""
	case v.line == 0 && strings.HasPrefix(v.value, "#") && !hashedWord.MatchString(v.value):
		return subject + " is taken as it is, but looks like a comment that Docker Compose has passed on"
	case v.value != v.formerValue:
		return subject + " has a second # or a backslash, which the first release read differently; " +
			"write the value that you mean in single quotes, with no comment"
	}
	return ""
}
