package e2e

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"database/sql"
	"encoding/pem"
	"io"
	"math/big"
	"net"
	"net/http"
	"net/http/httptest"
	"net/textproto"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/client"

	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/instant"
	"cloudpc/internal/testkit/smtptest"
)

// inbox collects what a local mail server or webhook receives.
type inbox struct {
	mu    sync.Mutex
	items []string
}

func (b *inbox) add(item string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.items = append(b.items, item)
}

func (b *inbox) count(parts ...string) (n int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, item := range b.items {
		if !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(item, part) }) {
			n++
		}
	}
	return n
}

func (b *inbox) listenSMTP(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { listener.Close() })
	converse := func(c *textproto.Conn) {
		defer c.Close()
		c.PrintfLine("220 ready")
		for line, err := c.ReadLine(); err == nil; line, err = c.ReadLine() {
			switch line {
			case "QUIT":
				c.PrintfLine("221 bye")
				return
			case "DATA":
				c.PrintfLine("354 go on")
				letter, _ := c.ReadDotBytes()
				b.add(string(letter))
			}
			c.PrintfLine("250 ok")
		}
	}
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go converse(textproto.NewConn(conn))
		}
	}()
	return listener.Addr().String()
}

func TestMessagesGoOutWhateverFails(t *testing.T) {
	t.Parallel()
	var mail, hooks inbox
	var up atomic.Bool
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if body, _ := io.ReadAll(r.Body); up.Load() {
			hooks.add(r.URL.Path + " " + r.Header.Get("Webhook-Signature") + " " + string(body))
			io.WriteString(w, `{"errcode":0}`)
		} else {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	}))
	t.Cleanup(receiver.Close)
	s := serve(t, "SMTP_ADDR="+mail.listenSMTP(t), "SMTP_TLS=none", "SMTP_FROM=pc@example.com", "ALERT_EMAILS=ops@example.com",
		"NOTICE_WEBHOOK_URL="+receiver.URL+"/notices", "NOTICE_WEBHOOK_SECRET=hook-secret", "ALERT_WEBHOOK_URL="+receiver.URL+"/robot", "ALERT_WEBHOOK_FORMAT=wecom")
	c := s.customer("0")
	c.OK("PUT /api/user/me", J{"email": "customer@example.com", "language": "en"})
	c.topUp("12")
	s.cloud.SetAccount(simulator.Account{Balance: "1.00"})
	eventually(t, "both letters are sent and both posts have failed", func() bool {
		waiting := s.admin.OK("GET /api/admin/deliveries?status=pending")
		return s.admin.OK("GET /api/admin/deliveries?status=sent").Int("total") == 2 && waiting.Int("total") == 2 && !slices.Contains(waiting.Column("attempts"), "0")
	})
	assert.Equal(t, 1, mail.count("customer@example.com", "Top-up received"))
	assert.Equal(t, 1, mail.count("ops@example.com"))

	s.kill()
	require.NoError(t, os.RemoveAll(s.path("temporal")))
	up.Store(true)
	s.start()
	eventually(t, "the outbox is empty", func() bool { return s.admin.OK("GET /api/admin/deliveries?status=sent").Int("total") == 4 })
	assert.Equal(t, 1, hooks.count("/notices v1,", `"kind":"top_up"`))
	assert.Equal(t, 1, hooks.count("/robot", "msgtype", "云账户余额不足"))
	assert.NotContains(t, s.logs(), "hook-secret")
}

func TestSchedulesKeepLocalTimeCatchUpAndAlert(t *testing.T) {
	t.Parallel()
	mail := smtptest.Start(t, smtptest.Options{})
	s := serve(t, "TIMEZONE=America/New_York", "SMTP_ADDR="+mail.Addr, "SMTP_TLS=none", "SMTP_FROM=pc@example.com")
	s.admin.OK("PUT /api/admin/me/report-mail", J{"enabled": true, "email": "boss@example.com", "language": "en"})
	schedules := s.temporal().ScheduleClient()
	zone, err := time.LoadLocation("America/New_York")
	require.NoError(t, err)
	for name, want := range map[string]string{"daily-report": "01:00", "retention": "03:00"} {
		eventually(t, name+" is scheduled, and has run", func() bool {
			d, err := schedules.GetHandle(t.Context(), name).Describe(t.Context())
			return err == nil && d.Info.NumActions > 0 && len(d.Info.RunningWorkflows) == 0 && assert.Equal(t, want, d.Info.NextActionTimes[0].In(zone).Format("15:04"))
		})
	}

	// As if it had been installed three days ago, and down since.
	db, err := sql.Open("sqlite3", s.path("cloudpc.db")+"?_busy_timeout=10000")
	require.NoError(t, err)
	defer db.Close()
	change := func(statement string, args ...any) {
		_, err := db.Exec(statement, args...)
		require.NoError(t, err)
	}
	installed := instant.Of(time.Now()).Day(zone).Add(-3)
	change(`UPDATE installation SET created_at = ?`, int64(installed.Start(zone)))
	report := schedules.GetHandle(t.Context(), "daily-report")
	change(`ALTER TABLE daily_reports RENAME TO away`)
	require.NoError(t, report.Trigger(t.Context(), client.ScheduleTriggerOptions{Overlap: enums.SCHEDULE_OVERLAP_POLICY_BUFFER_ALL}))
	s.awaitAlert("job_failed", true)

	change(`ALTER TABLE away RENAME TO daily_reports`)
	require.NoError(t, report.Delete(t.Context())) // The worker makes it again.
	s.awaitAlert("job_failed", false)

	// The job reports on each day before the one on which it ran: three, or four if midnight has passed meanwhile.
	reports := s.admin.OK("GET /api/admin/reports/daily")
	ranAt, err := time.Parse(time.RFC3339, reports.Text("items.0.created_at"))
	require.NoError(t, err)
	var missed []string
	for day := instant.Of(ranAt).Day(zone).Add(-1); day >= installed; day = day.Add(-1) {
		missed = append(missed, string(day))
	}
	assert.GreaterOrEqual(t, len(missed), 3)
	assert.Equal(t, missed, reports.Column("date"))
	eventually(t, "the latest report reaches the mail server", func() bool {
		return slices.ContainsFunc(mail.Letters(), func(letter smtptest.Letter) bool {
			return strings.Contains(letter.To, "boss@example.com") && strings.Contains(letter.Text, "Daily report for "+missed[0])
		})
	})
}

func TestALockedOutOwnerGetsBackIn(t *testing.T) {
	t.Parallel()
	s := serve(t)
	for range 5 {
		s.api.Refused("401 INVALID_PASSWORD", "POST /api/auth/admin/login", J{"username": "admin", "password": "wrong"})
	}
	s.api.Refused("429 ACCOUNT_LOCKED", "POST /api/auth/admin/login", J{"username": "admin", "password": s.setting("ADMIN_PASSWORD")})
	out, code := s.run("admin", "reset-password", "nobody")
	assert.Equal(t, []any{1, "cloudpc: nobody: There is no such administrator\n"}, []any{code, out})

	out, code = s.run("admin", "reset-password")
	require.Zero(t, code, out)
	s.admin.Refused("401 UNAUTHORIZED", "GET /api/admin/me")
	owner := s.api.Staff("admin", regexp.MustCompile(`is: (\S+)`).FindStringSubmatch(out)[1])
	assert.Equal(t, "command line", owner.OK("GET /api/admin/logs/admin-operations").Text("items.0.admin_name"))
}

// selfSigned writes a certificate for 127.0.0.1 and its key into one file.
func selfSigned(t *testing.T, from, until time.Time) (file string) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	require.NoError(t, err)
	template := &x509.Certificate{SerialNumber: big.NewInt(1), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotBefore: from, NotAfter: until}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	require.NoError(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	require.NoError(t, err)
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})...)
	file = filepath.Join(t.TempDir(), "tls.pem")
	require.NoError(t, os.WriteFile(file, both, 0o600))
	return file
}

func TestTLS(t *testing.T) {
	t.Parallel()
	file := selfSigned(t, time.Now(), time.Now().Add(time.Hour))
	s := serve(t, "TLS_CERT_FILE="+file, "TLS_KEY_FILE="+file, "ADMIN_PASSWORD=")
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(must(os.ReadFile(file)))
	secure := &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, ForceAttemptHTTP2: true}}
	response, err := secure.Get(s.shown("App and API") + "/health")
	require.NoError(t, err)
	defer response.Body.Close()
	assert.Equal(t, []int{200, 2}, []int{response.StatusCode, response.ProtoMajor})
	assert.NotEmpty(t, response.Header.Get("Strict-Transport-Security"))
}
