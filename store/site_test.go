package store

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/brand"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/store/accounts"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

func TestTheLogoAndLegalTextsStayOutOfWhatATickReads(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		logo := []byte("\x89PNG\x00" + strings.Repeat("x", 5000))
		assert.False(t, must(f.SetLogo(f.ctx, f.owner, brand.Logo{Square: logo})).IsWide)
		wide := must(f.SetLogo(f.ctx, f.owner, brand.Logo{Square: []byte("square"), Wide: logo}))
		assert.True(t, wide.IsWide)
		must(f.PublishLegalText(f.ctx, f.owner, accounts.LegalChange{Kind: "terms", ZH: new(strings.Repeat("条", 40_000))}))
		f.configure(func(s *Settings) { s.SelfRegistration = true })

		site := must(f.SiteFacts(f.ctx))
		assert.Equal(t, wide, site.Logo)
		assert.Equal(t, logo, must(f.Brand(f.ctx)).Logo)
		stored := must(db.Read(f.ctx, f.db, func(tx *db.Tx) (text string, _ error) {
			tx.Get(&text, settings.StoredQuery)
			return text, nil
		}))
		assert.Less(t, len(stored), 1000)

		form := Registration{Phone: "13700000000", Password: password}
		require.ErrorIs(t, errOf(f.Register(f.ctx, Caller{}, form)), fault.ConsentRequired)
		consented := accounts.ConsentedRegistration{Registration: form, LegalVersions: site.Legal}
		user := must(f.RegisterWithConsent(f.ctx, Caller{IP: "192.0.2.1"}, consented))
		consents := must(f.UserDetail(f.ctx, user.ID, i18n.EN)).Consents
		require.Len(t, consents, 1)
		assert.Equal(t, "192.0.2.1", consents[0].IP)
		assert.Zero(t, must(f.FeaturesInUse(f.ctx, user.ID)))
	})
}
