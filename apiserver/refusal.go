package apiserver

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
)

// notAnOption refuses a value that is none of these codes.
type notAnOption []string

func (options notAnOption) text() i18n.Text {
	return i18n.T("必须是以下之一：%s", "must be one of: %s").With(strings.Join(options, ", "))
}

func (options notAnOption) Error() string { return options.text().EN }

// refuseInput turns a problem with one input into a fault. Any other error stays as it is.
func refuseInput(name string, err error) error {
	if options, ok := errors.AsType[notAnOption](err); ok {
		refusal := fault.Field(name, options.text())
		refusal.Problem = i18n.T("不是可选的值", "is not one of the choices")
		return refusal
	}
	return fault.InField(name, err)
}

// refusalData returns the data of a fault's reply. Its message speaks to programmers, in the API's names, so a
// refused input is also described for people.
func refusalData(refusal *fault.Error, lang i18n.Lang) any {
	if !errors.Is(refusal, fault.InvalidParameter) {
		return refusal.Data
	}
	return map[string]string{
		"field":   refusal.Input,
		"label":   inputLabel(refusal.Input).In(lang),
		"problem": withoutAPINames(refusal.Problem, lang),
	}
}

// inputLabel names an input for people. One such as devices[2].device_id is named by its last part,
// unless that has a name of its own within the list, such as slots.start.
func inputLabel(input string) i18n.Text {
	name, _, _ := strings.Cut(input[strings.LastIndex(input, ".")+1:], "[")
	list, _, _ := strings.Cut(input, "[")
	return cmp.Or(fieldNames[list+"."+name], fieldNames[name], i18n.T("请求内容", "The request"))
}

// apiName matches the name of a field or a code, with the spaces around it.
var apiName = regexp.MustCompile(` ?\b([a-z]+(_[a-z]+)+|free|true|false)\b ?`)

// withoutAPINames words the fields and codes that a problem mentions.
func withoutAPINames(problem i18n.Text, lang i18n.Lang) string {
	return apiName.ReplaceAllStringFunc(problem.In(lang), func(match string) string {
		name := strings.TrimSpace(match)
		words := cmp.Or(fieldNames[name], enumNames[name], yesOrNo[name]).In(lang)
		switch {
		case words == "" || (name == "free" && !strings.Contains(problem.ZH, name)): // Then it is the English word.
			return match
		case lang == i18n.ZH:
			return "“" + words + "”"
		}
		return strings.Replace(match, name, "“"+words+"”", 1)
	})
}
