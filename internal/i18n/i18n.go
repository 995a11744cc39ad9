// Package i18n carries each message in both of the product's languages.
package i18n

import (
	"fmt"

	"golang.org/x/text/language"
)

// Lang is a language that the product speaks.
type Lang string

// The languages.
const (
	ZH Lang = "zh"
	EN Lang = "en"
)

// Text is one message in every language.
type Text struct {
	ZH string `json:"zh"`
	EN string `json:"en"`
}

// T builds a Text.
func T(zh, en string) Text { return Text{ZH: zh, EN: en} }

// Verbatim is text that a person wrote, which is never translated.
func Verbatim(s string) Text { return Text{ZH: s, EN: s} }

// In returns the message in lang, Chinese by default.
func (t Text) In(lang Lang) string {
	if lang == EN {
		return t.EN
	}
	return t.ZH
}

// With fills the message's fmt verbs. An argument that is a Text is translated too.
func (t Text) With(args ...any) Text {
	fill := func(lang Lang) string {
		values := make([]any, len(args))
		for i, arg := range args {
			if text, ok := arg.(Text); ok {
				arg = text.In(lang)
			}
			values[i] = arg
		}
		return fmt.Sprintf(t.In(lang), values...)
	}
	return Text{ZH: fill(ZH), EN: fill(EN)}
}

// Negotiate picks the language that an Accept-Language header prefers.
func Negotiate(header string) Lang {
	if header == "" || len(header) > 256 {
		return ZH
	}
	tags, _, _ := language.ParseAcceptLanguage(header)
	for _, tag := range tags {
		base, _, _ := tag.Raw()
		if lang := Lang(base.String()); lang == ZH || lang == EN {
			return lang
		}
	}
	return ZH
}

// Minutes spells out a length of time, such as "3小时20分钟".
func Minutes(n int64) Text {
	if n < 60 {
		return T("%d分钟", "%d min").With(n)
	}
	return T("%d小时%d分钟", "%d h %d min").With(n/60, n%60)
}
