package config_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/config"
)

func TestDotEnvSyntax(t *testing.T) {
	for text, want := range map[string]string{
		"X= # leave empty":         "",
		"X=# leave empty":          "",
		"X=\t#leave empty":         "",
		`X="" # why`:               "",
		"X=a\nX=":                  "",
		"X":                        "",
		"X=#a":                     "#a",
		"X=a#b":                    "a#b",
		"X=a b #c #d":              "a b",
		"X=a # it's":               "a",
		"X='# a'# why":             "# a",
		"X=it's \"so\"":            `it's "so"`,
		"X: a=b":                   "a=b",
		"export\tX = 'a' Y=b":      "a",
		`X=$HOME${HOME}$$\n`:       `$HOME${HOME}$$\n`,
		`X="$HOME\$\"\\\tb\nc\q"`:  "$HOME$\"\\\tb\nc\\q",
		`X="a\\"`:                  `a\`,
		`X='a\'b\\c\n'`:            `a'b\\c\n`,
		"X=\"a\r\n# b\r\nY=c\"\nZ": "a\n# b\nY=c",
		"\u200bX=\u3000'a'\u200b":  "a",
	} {
		got, err := dotEnv(t, text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got["X"], text)
	}
}

func TestACommentThatComposePassesOnIsUnset(t *testing.T) {
	t.Setenv("ADMIN_PASSWORD", "# leave empty")
	t.Setenv("SMTP_PASSWORD", "#secret")
	got, err := dotEnv(t, "")
	require.NoError(t, err)
	assert.NotContains(t, got, "ADMIN_PASSWORD")
	assert.Equal(t, "#secret", got["SMTP_PASSWORD"])
}

func remarksAbout(t *testing.T, name, dotEnv string) []config.Remark {
	environment, err := environmentWith(t, dotEnv)
	require.NoError(t, err)
	return slices.DeleteFunc(environment.Remarks(), func(r config.Remark) bool { return !strings.HasPrefix(r.Text, name+" ") })
}

func TestAnUnknownSettingIsNamedWithTheNearest(t *testing.T) {
	for name, nearest := range map[string]string{
		"ALERT_EMAIL": "ALERT_EMAILS", "TRUSTED_PROXY": "TRUSTED_PROXIES", "smtp_addr": "SMTP_ADDR", "SMTP_HOST": "SMTP_ADDR",
		"SMTP_USER": "SMTP_USERNAME", "WECHAT_MCH_ID": "WECHATPAY_MCH_ID", "TZ": "TIMEZONE", "COLOUR": "",
	} {
		want := name + " on line 3 of .env is not a setting, and is ignored"
		if nearest != "" {
			want += "; the nearest is " + nearest
		}
		assert.Equal(t, []config.Remark{{Text: want, IsMistake: true}}, remarksAbout(t, name, "SMTP_FROM='a\nb'\n"+name+"=hush"))
	}
}

func TestOfTheProcessesVariablesOnlyThoseLikeOursAreNamed(t *testing.T) {
	for name, mistakes := range map[string][]bool{
		"ALERT_EMAIL": {true}, "TRUSTED_PROXY": {true}, "SMTP_HOST": {false},
		"POSTGRES_PASSWORD": nil, "PGPASSWORD": nil, "HTTP_PROXY": nil, "TZ": nil, "HOSTNAME": nil, "TEMPORAL_PORT": nil, "TERM": nil,
		"SSL_CERT_FILE": nil,
	} {
		t.Setenv(name, "x")
		var got []bool
		for _, remark := range remarksAbout(t, name, "") {
			got = append(got, remark.IsMistake)
		}
		assert.Equal(t, mistakes, got, name)
	}
}

func TestALibrarysVariableInTheFileIsSentToTheEnvironment(t *testing.T) {
	t.Setenv("PGPASSWORD", "")
	want := config.Remark{Text: "PGPASSWORD on line 1 of .env is ignored, because it works only in the environment", IsMistake: true}
	assert.Equal(t, []config.Remark{want}, remarksAbout(t, "PGPASSWORD", "PGPASSWORD=hush"))
}

func TestEveryNameInTheExampleIsKnown(t *testing.T) {
	example, err := os.ReadFile("../../.env.example")
	require.NoError(t, err)
	environment, err := environmentWith(t, regexp.MustCompile(`(?m)^#(\w+=)`).ReplaceAllString(string(example), "$1"))
	require.NoError(t, err)
	assert.Contains(t, environment.Values(), "TIMEZONE")
	for _, remark := range environment.Remarks() {
		assert.NotContains(t, remark.Text, "of .env")
	}
}

func TestASecretThatTheFirstReleaseReadDifferentlyIsRemarkedOn(t *testing.T) {
	for value, remarks := range map[string]int{
		" #hush": 1, `"hush\q"`: 1, "hush #a #b": 1, " # leave empty": 0, "hush # why": 0, `'hush\q'`: 0,
	} {
		got := remarksAbout(t, "SMTP_PASSWORD", "SMTP_PASSWORD="+value)
		require.Len(t, got, remarks, value)
		for _, remark := range got {
			assert.NotContains(t, remark.Text, "hush")
		}
	}
}

func TestACommentIsTheKeyOnlyOfAnInstallationThatHasNoOther(t *testing.T) {
	const comment = "# leave it empty, and one is made at first start"
	environment, err := environmentWith(t, "DATA_DIR=.\nMASTER_ENCRYPTION_KEY= "+comment+"\nJWT_SECRET_KEY= "+comment)
	require.NoError(t, err)
	withKeys := func(create bool) *config.Config {
		c, err := environment.Load(config.Serve)
		require.NoError(t, err)
		require.ErrorContains(t, c.CheckServe("api"), "cloudpc admin rotate-key")
		require.NoError(t, c.LoadKeys(create))
		return c
	}
	assert.Equal(t, comment, withKeys(false).MasterKey)
	made := withKeys(true).MasterKey
	assert.NotEqual(t, comment, made)
	assert.Equal(t, made, withKeys(false).MasterKey)
}
