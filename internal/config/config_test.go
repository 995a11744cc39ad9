package config_test

import (
	"log/slog"
	"maps"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"cloudpc/internal/config"
	"cloudpc/internal/secret"
)

func load(t *testing.T, mode config.Mode, v vars) *config.Config {
	c, err := config.Load(mode, v)
	require.NoError(t, err)
	return c
}

func environmentWith(t *testing.T, dotEnv string) (config.Environment, error) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile(".env", []byte(dotEnv), 0o600))
	return config.ReadEnvironment()
}

func dotEnv(t *testing.T, text string) (vars, error) {
	environment, err := environmentWith(t, text)
	return environment.Values(), err
}

func TestDefaults(t *testing.T) {
	c := load(t, config.Serve, nil)
	assert.Equal(t, []string{"127.0.0.1:8000", "127.0.0.1:7233", "127.0.0.1:8233", "data/cloudpc.db", "Asia/Shanghai"},
		[]string{c.HTTPAddr, c.TemporalListen, c.TemporalUIAddr, c.Database(), c.Zone.String()})
	assert.Equal(t, time.Minute, c.Minute)
	assert.True(t, c.RateLimits)
}

func TestTheDemoCannotBePointedAtAnythingReal(t *testing.T) {
	got := load(t, config.Demo, vars{
		"DATABASE_URL": "postgres://127.0.0.1/real", "TEMPORAL_ADDRESS": "127.0.0.1:1",
		"UCLOUD_PRIVATE_KEY": secret.Token(8), "SMTP_ADDR": "127.0.0.1:2",
		"ALERT_WEBHOOK_URL": "http://127.0.0.1:3", "BILLING_MINUTE": "1s",
	})
	assert.Equal(t, load(t, config.Demo, vars{"BILLING_MINUTE": "1s"}), got)
	assert.Equal(t, "data-demo/cloudpc.db", got.Database())
}

func TestSettingsAreReadAsPeopleTypeThem(t *testing.T) {
	c := load(t, config.Serve, vars{
		"HTTP_ADDR": "127.0.0.1：９０００", "LOG_LEVEL": "warning", "RATE_LIMITS": "OFF", "DESKTOP_PORT": "３３９０",
		"CORS_ORIGINS": "https://a.example/， https://b.example",
	})
	assert.Equal(t, "127.0.0.1:9000", c.HTTPAddr)
	assert.Equal(t, slog.LevelWarn, c.LogLevel)
	assert.False(t, c.RateLimits)
	assert.Equal(t, 3390, c.DesktopPort)
	assert.Equal(t, []string{"https://a.example", "https://b.example"}, c.CORSOrigins)
}

func TestTemporalRetentionIsInDaysOrAGoDuration(t *testing.T) {
	for text, hours := range map[string]float64{"": 168, "3d": 72, "３０ Days": 720, "365d": 8760, "1h": 1, "36h30m": 36.5} {
		assert.InDelta(t, hours, load(t, config.Demo, vars{"TEMPORAL_RETENTION": text}).TemporalRetention.Hours(), 0, text)
	}
}

func TestABadSettingIsNamedAndASecretIsNotRepeated(t *testing.T) {
	for _, line := range []string{
		"TIMEZONE=Beijing", "TIMEZONE=Local", "BILLING_MINUTE=60", "BILLING_MINUTE=2m",
		"BILLING_MINUTE=1ms", "RATE_LIMITS=no", "LOG_LEVEL=loud", "DESKTOP_PORT=0", "DESKTOP_PORT=65536", "DESKTOP_PORT=rdp",
		"UCLOUD_CALLS_PER_MINUTE=59", "UCLOUD_CALLS_PER_MINUTE=many", "SMTP_PER_MINUTE=0", "SMTP_PER_MINUTE=60001", "SMTP_PER_MINUTE=1.5",
		"TEMPORAL_RETENTION=7", "TEMPORAL_RETENTION=59m", "TEMPORAL_RETENTION=366d", "TEMPORAL_RETENTION=-1d", "TEMPORAL_RETENTION=1w",
		"HTTP_ADDR=8000", "TEMPORAL_LISTEN=127.0.0.1:99999", "UCLOUD_BASE_URL=cloud.example",
		"TLS_CERT_FILE=cert.pem", "CORS_ORIGINS=a.example",
		"TRUSTED_PROXIES=nginx", "ALERT_EMAILS=nobody", "ALERT_EMAILS=a@example.com",
		"DATABASE_URL=mysql://u:hush@127.0.0.1/db", "DATABASE_URL=postgres://u:hush/#@127.0.0.1/db",
		"ADMIN_PASSWORD=hush", "JWT_SECRET_KEY=hush", "MASTER_ENCRYPTION_KEY=hush",
	} {
		name, value, _ := strings.Cut(line, "=")
		_, err := config.Load(config.Serve, vars{name: value})
		require.ErrorContains(t, err, name)
		assert.NotContains(t, err.Error(), "hush")
	}
	for name, v := range map[string]vars{
		"SMTP_FROM":             {"SMTP_ADDR": "127.0.0.1:25"},
		"SMTP_TLS":              {"SMTP_ADDR": "127.0.0.1:25", "SMTP_FROM": "a@example.com", "SMTP_TLS": "ssl"},
		"ALERT_WEBHOOK_SECRET":  {"ALERT_WEBHOOK_URL": "http://127.0.0.1/hush"},
		"NOTICE_WEBHOOK_FORMAT": {"NOTICE_WEBHOOK_URL": "http://127.0.0.1/hush", "NOTICE_WEBHOOK_FORMAT": "slack"},
	} {
		_, err := config.Load(config.Serve, v)
		require.ErrorContains(t, err, name)
		assert.NotContains(t, err.Error(), "hush")
	}
}

func TestMailUsesTLSFromTheStartOnThePortsThatExpectIt(t *testing.T) {
	for _, c := range []struct{ port, set, want string }{
		{"465", "", "tls"}, {"994", "", "tls"}, {"587", "", "starttls"}, {"465", "starttls", "starttls"},
	} {
		v := vars{"SMTP_ADDR": "127.0.0.1:" + c.port, "SMTP_FROM": "a@example.com", "SMTP_TLS": c.set}
		assert.Equal(t, c.want, load(t, config.Serve, v).SMTP.TLS, c)
	}
}

func TestServeNamesWhatItLacks(t *testing.T) {
	check := func(role string, more vars) error {
		v := vars{"UCLOUD_PUBLIC_KEY": "a", "UCLOUD_PRIVATE_KEY": "b", "UCLOUD_PROJECT_ID": "c"}
		maps.Copy(v, more)
		return load(t, config.Serve, v).CheckServe(role)
	}
	require.ErrorContains(t, load(t, config.Serve, nil).CheckServe("all"), "UCLOUD_PRIVATE_KEY, UCLOUD_PROJECT_ID, UCLOUD_PUBLIC_KEY")
	require.NoError(t, check("all", nil))
	require.ErrorContains(t, check("api", nil), "DATABASE_URL, JWT_SECRET_KEY, MASTER_ENCRYPTION_KEY, TEMPORAL_ADDRESS")
	require.ErrorContains(t, check("boss", nil), "--role")
	require.ErrorContains(t, check("all", vars{"BILLING_MINUTE": "1s"}), "loopback")
	require.NoError(t, check("all", vars{"BILLING_MINUTE": "1s", "UCLOUD_BASE_URL": "http://[::1]:9"}))
}

func TestADotEnvFileMeansTheSameHoweverItWasSaved(t *testing.T) {
	const plain = "UCLOUD_ZONE=cn-1\n# 注释\nSMTP_PASSWORD=\" pa$s #1 \"\nSMTP_FROM=\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	require.NoError(t, err)
	for name, text := range map[string]string{
		"plain": plain, "bom": "\ufeff" + plain, "crlf": strings.ReplaceAll(plain, "\n", "\r\n"), "utf-16": utf16,
		"padded": "\n  export UCLOUD_ZONE = cn-1\u3000 # why\nSMTP_PASSWORD=' pa$s #1 '",
	} {
		t.Run(name, func(t *testing.T) {
			got, err := dotEnv(t, text)
			require.NoError(t, err)
			assert.Equal(t, "cn-1", got["UCLOUD_ZONE"])
			assert.Equal(t, " pa$s #1 ", got["SMTP_PASSWORD"])
			assert.NotContains(t, got, "SMTP_FROM")
		})
	}
}

func TestTheEnvironmentWinsOverTheFileUnlessEmpty(t *testing.T) {
	t.Setenv("UCLOUD_ZONE", "process")
	t.Setenv("UCLOUD_REGION", "")
	got, err := dotEnv(t, "UCLOUD_ZONE=file\nUCLOUD_REGION=file")
	require.NoError(t, err)
	assert.Equal(t, "process", got["UCLOUD_ZONE"])
	assert.Equal(t, "file", got["UCLOUD_REGION"])
}

func TestABrokenDotEnvLineIsNamedButNotQuoted(t *testing.T) {
	for _, line := range []string{"hush", `SMTP_PASSWORD="hush`, `SMTP_PASSWORD="hu"sh"`, "SMTP_PASSWORD='hush\nC='x'", "=hush", "C＝hush"} {
		_, err := dotEnv(t, "A=1\n"+line+"\nB=hush")
		require.EqualError(t, err, ".env: line 2 is not NAME=value")
	}
}

func TestADataFolderHasOneServerAndOneMode(t *testing.T) {
	v := vars{"DATA_DIR": t.TempDir() + "/new"}
	release, err := load(t, config.Demo, v).ClaimDataDir()
	require.NoError(t, err)
	_, err = load(t, config.Demo, v).ClaimDataDir()
	require.ErrorContains(t, err, "in use by another cloudpc server")
	release()

	_, err = load(t, config.Serve, v).ClaimDataDir()
	require.ErrorContains(t, err, "holds the data of `cloudpc demo`")
	release, err = load(t, config.Demo, v).ClaimDataDir()
	require.NoError(t, err)
	release()
}

func TestKeysAreMadeOnceAndKept(t *testing.T) {
	v := vars{"DATA_DIR": t.TempDir()}
	first, second := load(t, config.Serve, v), load(t, config.Serve, v)
	require.ErrorContains(t, first.LoadKeys(false), "is not set")
	require.NoError(t, first.LoadKeys(true))
	assert.NotEqual(t, first.JWTKey, first.MasterKey)

	require.NoError(t, os.WriteFile(first.Path("jwt_secret_key"), []byte("\ufeff"+first.JWTKey+"\r\n"), 0o600))
	require.NoError(t, second.LoadKeys(true))
	assert.Equal(t, first, second)

	require.NoError(t, os.WriteFile(first.Path("jwt_secret_key"), nil, 0o600))
	require.ErrorContains(t, load(t, config.Serve, v).LoadKeys(true), "at least 32 characters")
}
