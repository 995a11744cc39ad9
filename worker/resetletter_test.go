package worker

import (
	"errors"
	"io"
	"mime/quotedprintable"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/testkit/smtptest"
	"cloudpc/store"
	"cloudpc/store/accounts"
)

func TestAResetLinkIsInItsLetterAndNowhereElse(t *testing.T) {
	o := newOutbox(t, store.Channels{Mail: true}, 2)
	server := smtptest.Start(t, smtptest.Options{})
	for _, phone := range []string{"1", "2"} {
		require.NoError(t, o.RequestResetLink(t.Context(), phone, "https://pc.example.com/reset-password"))
	}
	_, err := o.UpdateUser(t.Context(), store.Caller{}, accounts.UserChange{Target: store.Target{ID: 2}, Phone: new("3")})
	require.NoError(t, err)
	o.startWorker(mailTo(server, 60_000))
	o.awaitEmpty()
	assertOneLetterEach(t, server, 1)
	assert.Equal(t, errLetterVoid.Error(), o.deliveries(store.Abandoned)[0].LastError)

	_, body, _ := strings.Cut(server.Letters()[0].Text, "\n\n")
	text, err := io.ReadAll(quotedprintable.NewReader(strings.NewReader(body)))
	require.NoError(t, err)
	link := regexp.MustCompile(`https://pc\.example\.com/reset-password#(\w+)`).FindStringSubmatch(string(text))
	require.NotNil(t, link, string(text))
	require.NoError(t, o.CheckResetLink(t.Context(), accounts.ResetLink{Token: link[1]}))
	for _, file := range []string{o.path, o.path + "-wal"} {
		stored, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.False(t, strings.Contains(string(stored), link[1]), "%s holds the token", file)
	}

	quoted := outcomeOf(tokenHidingError{errors.New("554 blocked URL " + link[0])})
	assert.Equal(t, "554 blocked URL https://pc.example.com/reset-password#…", quoted.Problem)
}
