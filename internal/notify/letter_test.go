package notify_test

import (
	"io"
	"mime"
	"mime/multipart"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/brand"
	"cloudpc/internal/notify"
)

// collectParts gathers a letter's parts by their type. An inline file is represented by its id.
func collectParts(t *testing.T, contentType string, body io.Reader, parts map[string]string) {
	kind, parameters, err := mime.ParseMediaType(contentType)
	require.NoError(t, err)
	if parameters["boundary"] == "" {
		content, err := io.ReadAll(body)
		require.NoError(t, err)
		parts[kind] = string(content)
		return
	}
	reader := multipart.NewReader(body, parameters["boundary"])
	for part, err := reader.NextPart(); err == nil; part, err = reader.NextPart() {
		collectParts(t, part.Header.Get("Content-Type"), part, parts)
		if id := part.Header.Get("Content-ID"); id != "" {
			parts[part.Header.Get("Content-Type")] = id
		}
	}
}

func TestAnyNameIsReadBackFromALettersHeaders(t *testing.T) {
	smtp := startSMTPServer(t, "none", nil)
	smtp.From = "pc@example.com"
	for _, name := range []string{`A "B" \ <c@example.com>, D`, `星云\电脑`, strings.Repeat("🚀", 40), strings.Repeat("星,", 20)} {
		m := notify.Message{Title: "余额不足", Letterhead: notify.Letterhead{Brand: brand.Brand{Name: name}}}
		require.NoError(t, notify.Mail(t.Context(), smtp.SMTP, "li@example.com", m), name)
		got := <-smtp.received
		from, err := got.Header.AddressList("From")
		require.NoError(t, err, name)
		require.Len(t, from, 1)
		assert.Equal(t, []string{strings.ReplaceAll(name, `\`, "＼"), smtp.From}, []string{from[0].Name, from[0].Address})
		subject, err := new(mime.WordDecoder).DecodeHeader(got.Header.Get("Subject"))
		require.NoError(t, err)
		assert.Equal(t, "["+name+"] 余额不足", subject)
	}
}

func TestALetterCarriesTheBrandAndKeepsTextAsText(t *testing.T) {
	smtp := startSMTPServer(t, "none", nil)
	smtp.From = "pc@example.com"
	own := brand.Brand{Name: `星云 <b>"`, Accent: "#1a66ff", Logo: []byte("png"), SupportContact: "400-000"}
	m := notify.Message{
		Title: "余额不足", Content: "<i>a</i>\nhttps://pc.example/reset#token=a_1。 https://pc.example.org/",
		Letterhead: notify.Letterhead{Brand: own, SiteURL: "https://pc.example"},
	}
	require.NoError(t, notify.Mail(t.Context(), smtp.SMTP, "li@example.com", m))
	got := <-smtp.received

	from, err := got.Header.AddressList("From")
	require.NoError(t, err)
	assert.Equal(t, own.Name, from[0].Name)
	subject, err := new(mime.WordDecoder).DecodeHeader(got.Header.Get("Subject"))
	require.NoError(t, err)
	assert.Equal(t, `[星云 <b>"] 余额不足`, subject)

	parts := map[string]string{}
	collectParts(t, got.Header.Get("Content-Type"), got.Body, parts)
	assert.Regexp(t, `^<i>a</i>(?s:.*)星云 <b>"\s+400-000\s+https://pc.example`, parts["text/plain"])
	assert.Equal(t, "<logo.png>", parts[`image/png; name="logo.png"`])
	page := parts["text/html"]
	for _, want := range []string{"cid:logo.png", "solid #1a66ff", "&lt;i&gt;a", "星云 &lt;b&gt;", `href="https://pc.example/reset#token=a_1"`} {
		assert.Contains(t, page, want)
	}
	assert.NotContains(t, page, `href="https://pc.example.org`)
}
