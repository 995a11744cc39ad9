package store

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/store/accounts"
	"cloudpc/store/books"
	"cloudpc/store/fleet"
)

func TestTheSetupChecklistFollowsTheFactsAndEnds(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		deployment := books.Deployment{PublicURL: "http://pc.example.com"}
		done := func() (names []books.SetupStepName) {
			for _, step := range must(f.Setup(f.ctx, f.owner, deployment)).Steps {
				if step.Done {
					names = append(names, step.Name)
				}
			}
			return names
		}
		dismiss := func(name books.SetupStepName, dismissed bool) error {
			return errOf(f.DismissSetupStep(f.ctx, f.owner, books.SetupDismissal{Name: name, Dismissed: dismissed}))
		}
		require.NoError(t, f.RecordJob(f.ctx, "sweep", false))
		assert.Empty(t, done())

		// The stock is read at the start, up to a minute before the first sweep.
		check := fleet.StockCheck{PlanID: 1}
		require.NoError(t, f.RecordStock(f.ctx, check, fleet.StockReading{Answered: true, Sold: true, Free: true}))
		assert.Equal(t, []books.SetupStepName{"cloud", "plan"}, done())
		require.NoError(t, f.RecordStock(f.ctx, check, fleet.StockReading{}))
		assert.Empty(t, done())

		require.NoError(t, f.RecordJob(f.ctx, "sweep", true))
		f.configure(func(s *Settings) { s.SiteName = "Cloud Nine" })
		f.customer("1")
		assert.Equal(t, []books.SetupStepName{"cloud", "site_name", "first_customer"}, done())

		deployment = books.Deployment{PublicURL: "https://pc.example.com", HasGateway: true}
		require.NoError(t, f.RecordJob(f.ctx, books.BackupJob, true))
		f.started("10")
		must(f.PublishLegalText(f.ctx, f.owner, accounts.LegalChange{Kind: "terms", ZH: new("条款")}))
		f.sqlExec(`INSERT INTO second_factors (admin_id, secret, setup_token_id) VALUES (?, '', 'unconfirmed')`, f.owner.ID)
		assert.Equal(t, []books.SetupStepName{"cloud", "plan", "public_url", "payment", "site_name", "backup", "first_customer", "first_session"}, done())
		must(f.PublishLegalText(f.ctx, f.owner, accounts.LegalChange{Kind: "privacy", EN: new("Policy")}))
		f.sqlExec(`UPDATE second_factors SET enabled_at = 1`)
		assert.Subset(t, done(), []books.SetupStepName{"legal_texts", "second_factor"})

		assert.ErrorContains(t, dismiss("cloud", true), "step")
		for _, step := range must(f.Setup(f.ctx, f.owner, deployment)).Steps {
			if !step.Done {
				require.NoError(t, dismiss(step.Name, true))
			}
		}
		assert.Zero(t, must(f.Setup(f.ctx, f.owner, deployment)).Left)
		require.NoError(t, dismiss("mail", false))
		assert.EqualValues(t, 1, must(f.Setup(f.ctx, f.owner, deployment)).Left)
	}, func(o *Options) { o.Channels.AlertEmails = []string{"useless-without-mail@example.com"} })
}
