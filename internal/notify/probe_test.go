package notify_test

import (
	"context"
	"encoding/base64"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/config"
	"cloudpc/internal/notify"
	"cloudpc/internal/secret"
)

func TestAWhsecSecretSatisfiesStandardWebhooksAndOlderReceivers(t *testing.T) {
	hook, posts := receiver(t, "json", http.StatusOK, "")
	hook.Secret = "whsec_" + base64.StdEncoding.EncodeToString([]byte(secret.Token(16)))
	require.NoError(t, notify.Post(t.Context(), hook, message))
	got := <-posts

	library, err := standardwebhooks.NewWebhook(hook.Secret)
	require.NoError(t, err)
	require.NoError(t, library.Verify([]byte(got.body), got.Header))
	require.Error(t, library.Verify([]byte(got.body+" "), got.Header))
	signed := got.Header.Get("Webhook-Id") + "." + got.Header.Get("Webhook-Timestamp") + "." + got.body
	assert.Equal(t, "v1,"+mac(hook.Secret, signed), strings.Fields(got.Header.Get("Webhook-Signature"))[0])

	hook.Secret = "whsec_not base64!"
	require.NoError(t, notify.Post(t.Context(), hook, message))
	assert.Len(t, strings.Fields((<-posts).Header.Get("Webhook-Signature")), 1)
}

func TestAReceiverThatComparesTheWholeHeaderStillGetsItsPost(t *testing.T) {
	key := "whsec_" + base64.StdEncoding.EncodeToString([]byte(secret.Token(16)))
	for _, c := range []struct {
		toList, toSingle, posts int
		err                     string
		isPermanent             bool
	}{
		{200, 401, 1, "", false},
		{401, 200, 2, "", false},
		{500, 200, 2, "", false},
		{429, 200, 1, "HTTP 429", false},
		{500, 401, 2, "HTTP 500", false},
		{401, 503, 2, "HTTP 503", false},
		{404, 401, 2, "HTTP 404", true},
	} {
		var posts atomic.Int64
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			posts.Add(1)
			body, _ := io.ReadAll(r.Body)
			signed := r.Header.Get("Webhook-Id") + "." + r.Header.Get("Webhook-Timestamp") + "." + string(body)
			status := c.toList
			if r.Header.Get("Webhook-Signature") == "v1,"+mac(key, signed) {
				status = c.toSingle
			}
			w.WriteHeader(status)
		}))
		err := notify.Post(t.Context(), config.Webhook{URL: server.URL, Format: "json", Secret: key}, message)
		server.Close()
		if c.err == "" {
			require.NoError(t, err, c)
		} else {
			require.ErrorContains(t, err, c.err, c)
		}
		assert.Equal(t, c.isPermanent, notify.Permanent(err), c)
		assert.EqualValues(t, c.posts, posts.Load(), c)
	}
}

func TestAMailProbeNamesTheStepThatFailsAndSendsNothing(t *testing.T) {
	to := []string{"ops@example.com"}
	for _, security := range []string{"tls", "starttls"} {
		s := startSMTPServer(t, security, nil)
		require.NoError(t, notify.ProbeMail(t.Context(), s.SMTP, to))
		assert.Empty(t, s.received)
	}
	for verb, want := range map[string]string{"AUTH": "SMTP_PASSWORD", "MAIL": "SMTP_FROM", "RCPT": "ops@example.com"} {
		s := startSMTPServer(t, "tls", map[string]string{verb: "535 no"})
		require.ErrorContains(t, notify.ProbeMail(t.Context(), s.SMTP, to), want)
	}
}

func TestAWebhookProbePostsNothingAndKeepsTheKey(t *testing.T) {
	hook, posts := receiver(t, "wecom", http.StatusMethodNotAllowed, "")
	require.NoError(t, notify.ProbeWebhook(t.Context(), hook))
	got := <-posts
	assert.Equal(t, http.MethodHead, got.Method)
	assert.Empty(t, got.URL.RawQuery)

	hook, _ = receiver(t, "json", http.StatusBadGateway, "")
	require.ErrorContains(t, notify.ProbeWebhook(t.Context(), hook), "HTTP 502")
	hook, _ = receiver(t, "json", http.StatusMovedPermanently, "")
	require.ErrorIs(t, notify.ProbeWebhook(t.Context(), hook), notify.ErrRedirect)
}

func TestProbesFailOnAServerThatConnectsAndSaysNothing(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer silent.Close()
	soon := func() context.Context {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		t.Cleanup(cancel)
		return ctx
	}
	address := silent.Addr().String()
	require.ErrorContains(t, notify.ProbeMail(soon(), config.SMTP{Addr: address, From: "pc@example.com"}, nil), "no answer in time")
	require.ErrorContains(t, notify.ProbeWebhook(soon(), config.Webhook{URL: "http://" + address}), "no answer in time")
}

func TestARobotThatIsTakenForAJSONReceiverFailsTheTest(t *testing.T) {
	hook, _ := receiver(t, "json", http.StatusOK, `{"errcode":40008,"errmsg":"invalid message type"}`)
	require.ErrorContains(t, notify.PostTest(t.Context(), hook, message), "errcode 40008")
	hook, _ = receiver(t, "json", http.StatusOK, `{"code":200}`)
	require.NoError(t, notify.PostTest(t.Context(), hook, message))

	feishu := config.Webhook{URL: "https://open.feishu.cn/open-apis/bot/v2/hook/x", Format: "json"}
	require.ErrorContains(t, notify.CheckFormat(feishu), "needs the format feishu")
	feishu.Format = "feishu"
	require.NoError(t, notify.CheckFormat(feishu))
}
