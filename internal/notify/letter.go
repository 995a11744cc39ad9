package notify

import (
	"bytes"
	"fmt"
	"html/template"
	"regexp"
	"strings"

	"github.com/wneessen/go-mail"

	"cloudpc/internal/brand"
)

// Letterhead is the frame of a letter. Until the operator has set a brand, a letter has none.
type Letterhead struct {
	brand.Brand
	SiteURL string
}

const (
	logoName   = "logo.png"
	logoHeight = 36
)

// The accent is only a rule, and never the colour of text, so that the letter can be read whatever it is.
var letterHTML = template.Must(template.New("letter").Parse(`<!doctype html>
<html><body style="margin:0;padding:24px 12px;background:#f4f5f6">
<table role="presentation" align="center" width="100%" cellpadding="0" cellspacing="0"
 style="max-width:560px;background:#ffffff;color:#1a1f24;font:15px/1.65 sans-serif;overflow-wrap:anywhere;border-top:4px solid {{.Rule}}">
<tr><td style="padding:22px 24px 0;font-size:18px;font-weight:bold">
{{if .Logo}}<img src="cid:` + logoName + `" alt="" width="{{.LogoWidth}}" height="{{.LogoHeight}}" style="vertical-align:middle;margin-right:10px;border-radius:8px">{{end}}{{.Name}}
</td></tr>
<tr><td style="padding:20px 24px 24px">
<p style="margin:0 0 10px;font-weight:bold">{{.Title}}</p>
{{range .Body}}{{template "line" .}}{{end}}
</td></tr>
{{if .Signature}}<tr><td style="padding:14px 24px;border-top:1px solid #e3e5e8;color:#565e66;font-size:13px">
{{range .Signature}}{{template "line" .}}{{end}}
</td></tr>{{end}}
</table></body></html>
{{define "line"}}{{range .}}{{if .IsLink}}<a href="{{.Text}}">{{.Text}}</a>{{else}}{{.Text}}{{end}}{{end}}<br>
{{end}}`))

// write gives a letter its subject and its body. With a brand, the body comes both as text and as HTML.
func (h Letterhead) write(email *mail.Msg, title, content string) error {
	title = strings.Join(strings.Fields(title), " ")
	email.Subject(h.subject(title))
	if !h.IsSet() {
		email.SetBodyString(mail.TypeTextPlain, content)
		return nil
	}
	signature := h.signature()
	text := content
	if len(signature) > 0 {
		text += "\n\n-- \n" + strings.Join(signature, "\n")
	}
	email.SetBodyString(mail.TypeTextPlain, text)

	accent := h.AccentColor()
	var page strings.Builder
	err := letterHTML.Execute(&page, map[string]any{
		"Name": h.Name, "Logo": len(h.Logo) > 0, "LogoWidth": int(h.LogoWidth(logoHeight)), "LogoHeight": logoHeight,
		"Rule":  fmt.Sprintf("#%02x%02x%02x", accent.R, accent.G, accent.B),
		"Title": title, "Body": h.withLinks(strings.Split(content, "\n")), "Signature": h.withLinks(signature),
	})
	if err != nil {
		return fmt.Errorf("laying out the letter: %w", err)
	}
	email.AddAlternativeString(mail.TypeTextHTML, page.String())
	if len(h.Logo) == 0 {
		return nil
	}
	return email.EmbedReader(logoName, bytes.NewReader(h.Logo), mail.WithFileContentType("image/png"))
}

// senderName has a wide backslash for a plain one, which net/mail leaves bare among Chinese and so spoils the address.
func (h Letterhead) senderName() string { return strings.ReplaceAll(h.Name, `\`, "＼") }

func (h Letterhead) subject(title string) string {
	if h.Name == "" {
		return title
	}
	return "[" + h.Name + "] " + title
}

func (h Letterhead) signature() (lines []string) {
	for _, line := range []string{h.Name, h.SupportContact, h.SiteURL} {
		if line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// span is a part of a line.
type span struct {
	Text   string
	IsLink bool
}

var webAddress = regexp.MustCompile(`https?://[\w.:/?#=&%~@+-]*[\w/=-]`)

// withLinks makes links of the site's own addresses. Any other may be a user's text, and stays text.
func (h Letterhead) withLinks(lines []string) [][]span {
	ownPrefix := strings.TrimSuffix(h.SiteURL, "/") + "/"
	all := make([][]span, len(lines))
	for i, line := range lines {
		written := 0
		for _, found := range webAddress.FindAllStringIndex(line, -1) {
			address := line[found[0]:found[1]]
			if strings.HasPrefix(address+"/", ownPrefix) {
				all[i] = append(all[i], span{Text: line[written:found[0]]}, span{Text: address, IsLink: true})
				written = found[1]
			}
		}
		all[i] = append(all[i], span{Text: line[written:]})
	}
	return all
}
