package apiserver

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/userinput"
	"cloudpc/store"
)

// field is a struct field as the API sees it. Its tags are:
//
//	json   its name in a body, a query or a reply      path   its name in the route's path
//	alias  a second name that input may use            doc    its description in the OpenAPI document
//	col    "中文|English", its heading in an export
//	in     its rules: required, min=N, max=N (a value, or a length), fen (two decimals), narrow (full-width
//	       becomes ASCII), multiline, phone, email, password (a new one), secret (taken as it is)
//
// Numbers are never negative, and text has at most 255 characters, unless min and max say otherwise. A pointer
// tells an absent field from a zero one. A string type with a Values method is an enumeration. An input with a
// Check method is checked as a whole.
type field struct {
	reflect.StructField
	name   string
	inPath bool
	rules  map[string]string
}

func (f field) has(rule string) bool {
	_, ok := f.rules[rule]
	return ok
}

var fieldCache sync.Map

// fieldsOf lists a struct's fields, those of embedded structs too.
func fieldsOf(t reflect.Type) []field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]field)
	}
	var fields []field
	for _, sf := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(cmp.Or(sf.Tag.Get("path"), sf.Tag.Get("json")), ",")
		if name == "" || name == "-" {
			continue
		}
		f := field{sf, name, sf.Tag.Get("path") != "", map[string]string{}}
		for rule := range strings.SplitSeq(sf.Tag.Get("in"), ",") {
			key, value, _ := strings.Cut(rule, "=")
			f.rules[key] = value
		}
		if f.inPath && sf.Type.Kind() == reflect.Int64 {
			f.rules["min"] = "1"
		}
		fields = append(fields, f)
	}
	fieldCache.Store(t, fields)
	return fields
}

type enumeration interface{ Values() []string }

// bind fills a route's input from the request, and makes the request idempotent if it has a key.
func (c *call) bind(in any) error {
	if c.given == nil {
		if err := c.readInput(); err != nil {
			return err
		}
	}
	if err := c.fill(reflect.ValueOf(in).Elem(), c.given, ""); err != nil {
		return err
	}
	key := strings.TrimSpace(c.http.GetHeader("Idempotency-Key"))
	if key == "" || c.route.method == http.MethodGet {
		return nil
	}
	if len(key) > 255 {
		return fault.Field("Idempotency-Key", i18n.T("不能超过255个字符", "must be at most 255 characters"))
	}
	request, err := json.Marshal(in)
	c.by.Once = store.Once{Key: c.route.method + " " + c.route.path + " " + key, Request: string(request)}
	return err
}

func (c *call) fill(target reflect.Value, given map[string]any, prefix string) error {
	for _, f := range fieldsOf(target.Type()) {
		value := given[f.name]
		if alias := f.Tag.Get("alias"); value == nil && alias != "" {
			value = given[alias]
		}
		if f.inPath {
			value = text(c.http.Param(f.name))
		}
		err := userinput.Refuse("必填", "is required")
		if !absent(f, value) {
			err = c.convert(target.FieldByIndex(f.Index), f, value, prefix+f.name)
		} else if !f.has("required") && !f.inPath {
			continue
		}
		if problem, ok := errors.AsType[userinput.Problem](err); ok {
			return fault.Field(prefix+f.name, problem.Text)
		} else if err != nil {
			return err
		}
	}
	if whole, ok := target.Interface().(interface{ Check() error }); ok {
		return whole.Check()
	}
	return nil
}

// absent counts an empty form field as not given, unless it is optional free text, which that clears.
func absent(f field, value any) bool {
	s, isString := value.(string)
	if !isString || f.has("password") || f.has("secret") {
		return value == nil || (isString && s == "")
	}
	t := f.Type
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return userinput.Trim(s) == "" && (f.has("required") || t != reflect.TypeFor[string]())
}

func (c *call) convert(target reflect.Value, f field, value any, name string) error {
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return c.convert(target.Elem(), f, value, name)
	case reflect.Struct:
		object, ok := value.(map[string]any)
		if !ok {
			return userinput.Refuse("必须是对象", "must be an object")
		}
		return c.fill(target, object, name+".")
	case reflect.Slice:
		return c.convertList(target, f, value, name)
	}
	scalar, err := parseScalar(target.Interface(), f, value, c.Config.Zone)
	if err == nil {
		target.Set(reflect.ValueOf(scalar).Convert(target.Type()))
	}
	return err
}

func (c *call) convertList(target reflect.Value, f field, value any, name string) error {
	items, ok := value.([]any)
	if joined, isText := value.(text); isText {
		for item := range strings.SplitSeq(userinput.Narrow(string(joined)), ",") {
			items = append(items, text(item))
		}
	} else if !ok {
		return userinput.Refuse("必须是列表", "must be a list")
	}
	if least, most := f.bounds(1000); int64(len(items)) < least || int64(len(items)) > most {
		return userinput.Refuse("必须有%d到%d项", "must have %d to %d items", least, most)
	}
	each := field{rules: maps.Clone(f.rules)}
	delete(each.rules, "min")
	delete(each.rules, "max")
	target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	for i, item := range items {
		if err := c.convert(target.Index(i), each, item, fmt.Sprintf("%s[%d]", name, i)); err != nil {
			return err
		}
	}
	return nil
}

// maxInteger is the most that JavaScript holds exactly.
const maxInteger = 1<<53 - 1

func (f field) bounds(defaultMax int64) (least, most int64) {
	least, _ = userinput.Int(cmp.Or(f.rules["min"], "0"))
	if most, err := userinput.Int(f.rules["max"]); err == nil {
		return least, most
	}
	return least, defaultMax
}

func (f field) amountBounds() (least, most money.Amount) {
	return money.MustParse(cmp.Or(f.rules["min"], "0")), money.MustParse(cmp.Or(f.rules["max"], money.Max.String()))
}

func within[T cmp.Ordered](value, least, most T) error {
	if value < least {
		return userinput.Refuse("不能小于%v", "must be at least %v", least)
	} else if value > most {
		return userinput.Refuse("不能大于%v", "must be at most %v", most)
	}
	return nil
}

// parseScalar reads a value as the type of like.
func parseScalar(like any, f field, value any, zone *time.Location) (any, error) {
	s, isText := "", true
	switch v := value.(type) {
	case string:
		s = v
	case text:
		s = string(v)
	case json.Number:
		s, isText = string(v), false
	case bool:
		if _, wanted := like.(bool); wanted {
			return v, nil
		}
		isText = false
	case []any:
		return nil, userinput.Refuse("只能有一个值", "must be a single value")
	default:
		isText = false
	}
	switch like.(type) {
	case bool:
		if _, untyped := value.(text); !untyped {
			s = ""
		}
		return userinput.Bool(s)
	case money.Amount:
		return parseAmount(f, s)
	case int64:
		n, err := userinput.Int(s)
		least, most := f.bounds(maxInteger)
		return n, cmp.Or(err, within(n, least, most))
	case instant.Instant:
		return userinput.Time(s, zone)
	case instant.Day:
		return userinput.Day(s)
	}
	if _, inURL := value.(text); inURL && (f.has("password") || f.has("secret")) {
		return nil, userinput.Refuse("不能放在网址中", "must not be sent in the URL")
	}
	if !isText || !utf8.ValidString(s) {
		return nil, userinput.Refuse("必须是文本", "must be text")
	}
	if options, ok := like.(enumeration); ok {
		if s = strings.ToLower(userinput.Narrow(s)); !slices.Contains(options.Values(), s) {
			return nil, userinput.Refuse("必须是以下之一：%s", "must be one of: %s", strings.Join(options.Values(), ", "))
		}
		return s, nil
	}
	return parseText(f, s)
}

func parseAmount(f field, s string) (money.Amount, error) {
	a, err := userinput.Amount(s)
	if err == nil && f.has("fen") && a%money.Fen != 0 {
		err = userinput.Refuse("最多两位小数", "may have at most two decimal places")
	}
	least, most := f.amountBounds()
	return a, cmp.Or(err, within(a, least, most))
}

const maxText = 255

func parseText(f field, s string) (string, error) {
	switch {
	case f.has("password"):
		return s, userinput.Password(s)
	case f.has("secret"):
		return s, nil
	case f.has("phone"):
		return userinput.Phone(s)
	case f.has("narrow"):
		s = userinput.Narrow(s)
	case f.has("multiline"):
		s = strings.ReplaceAll(s, "\r\n", "\n")
	}
	s = userinput.Trim(s)
	least, most := f.bounds(maxText)
	switch length := int64(utf8.RuneCountInString(s)); {
	case length > most:
		return "", userinput.Refuse("不能超过%d个字符", "must be at most %d characters", most)
	case length < least:
		return "", userinput.Refuse("至少需要%d个字符", "must have at least %d characters", least)
	case strings.ContainsFunc(s, func(r rune) bool { return unicode.IsControl(r) && (!f.has("multiline") || (r != '\n' && r != '\t')) }):
		return "", userinput.Refuse("不能包含换行或控制字符", "must not contain line breaks or control characters")
	case f.has("email") && s != "":
		return userinput.Email(s)
	}
	return s, nil
}
