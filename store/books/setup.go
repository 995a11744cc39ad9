package books

import (
	"context"
	"slices"
	"strings"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// BackupJob is the name under which a backup that has been written is recorded.
const BackupJob = "backup"

// SetupStepName names one thing that a new installation needs.
type SetupStepName string

// Values lists the steps, in the order in which an operator would take them.
func (SetupStepName) Values() []string {
	return []string{
		"cloud", "plan", "public_url", "payment", "mail", "alerts", "site_name", "legal_texts", "filing_number",
		"support_contact", "receipt_issuer", "second_factor", "backup", "first_customer", "first_session",
	}
}

func (n SetupStepName) isOptional() bool {
	return !slices.Contains([]SetupStepName{"cloud", "plan", "first_customer", "first_session"}, n)
}

// SetupStep is a line of the checklist.
type SetupStep struct {
	Name      SetupStepName `json:"step"`
	Done      bool          `json:"done"`
	Optional  bool          `json:"optional" doc:"It can be dismissed."`
	Dismissed bool          `json:"dismissed"`
}

// Setup is the checklist of a new installation.
type Setup struct {
	Steps []SetupStep `json:"steps"`
	Left  int64       `json:"left" doc:"How many are neither done nor dismissed."`
}

// Deployment is what the checklist must know of the process's own settings.
type Deployment struct {
	PublicURL  string
	HasGateway bool
}

// Setup works out the checklist. Nothing is ticked by hand, so a step is open again if what it asks for goes away.
func (s *Store) Setup(ctx context.Context, by caller.Caller, deployment Deployment) (Setup, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Setup, error) {
		done := stepsDone(tx, by, deployment)
		dismissed := db.All[SetupStepName](tx, `SELECT name FROM dismissed_setup_steps`)
		var setup Setup
		for _, value := range SetupStepName("").Values() {
			name := SetupStepName(value)
			step := SetupStep{Name: name, Done: done[name], Optional: name.isOptional(), Dismissed: slices.Contains(dismissed, name)}
			if !step.Done && !step.Dismissed {
				setup.Left++
			}
			setup.Steps = append(setup.Steps, step)
		}
		return setup, nil
	})
}

func stepsDone(tx *db.Tx, by caller.Caller, deployment Deployment) map[SetupStepName]bool {
	rules := settings.Of(tx)
	channels := tx.Channels()
	hasRun := tx.Exists(`SELECT id FROM sessions LIMIT 1`)
	cloudKnowsAPlan := tx.Exists(`SELECT p.id FROM plans p JOIN plan_stock s ON s.plan_id = p.id WHERE p.enabled AND s.stock <> '' LIMIT 1`)
	legalTextsInForce := tx.Int(`SELECT COUNT(*) FROM legal_texts t WHERE kind IN ('terms', 'privacy')
		AND version = (SELECT MAX(version) FROM legal_texts WHERE kind = t.kind) AND (content_zh <> '' OR content_en <> '')`)
	return map[SetupStepName]bool{
		"cloud":           hasRun || cloudKnowsAPlan || hasSucceeded(tx, "sweep"),
		"plan":            hasRun || cloudKnowsAPlan,
		"public_url":      strings.HasPrefix(strings.ToLower(deployment.PublicURL), "https://"),
		"payment":         deployment.HasGateway,
		"mail":            channels.Mail,
		"alerts":          channels.AlertWebhook || (channels.Mail && len(channels.AlertEmails) > 0),
		"site_name":       rules.SiteName != "",
		"legal_texts":     legalTextsInForce == 2,
		"filing_number":   rules.ICPNumber != "",
		"support_contact": rules.SupportContact != "",
		"receipt_issuer":  rules.Issuer != "",
		"second_factor":   tx.Exists(`SELECT admin_id FROM second_factors WHERE admin_id = ? AND enabled_at <> 0`, by.ID),
		"backup":          hasSucceeded(tx, BackupJob),
		"first_customer":  tx.Exists(`SELECT id FROM users LIMIT 1`),
		"first_session":   hasRun,
	}
}

func hasSucceeded(tx *db.Tx, job string) bool {
	return tx.Instant(`SELECT succeeded_at FROM jobs WHERE name = ?`, job) != 0
}

// SetupDismissal puts an optional step aside for all staff, or brings it back.
type SetupDismissal struct {
	Name      SetupStepName `json:"step" in:"required"`
	Dismissed bool          `json:"dismissed" in:"required"`
}

// DismissSetupStep saves a dismissal.
func (s *Store) DismissSetupStep(ctx context.Context, by caller.Caller, in SetupDismissal) (SetupDismissal, error) {
	if !in.Name.isOptional() {
		return SetupDismissal{}, fault.Field("step", i18n.T("是必需的步骤，不能跳过", "is needed, and cannot be dismissed"))
	}
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (SetupDismissal, error) {
		statement := `DELETE FROM dismissed_setup_steps WHERE name = ?`
		if in.Dismissed {
			statement = `INSERT INTO dismissed_setup_steps (name) VALUES (?) ON CONFLICT DO NOTHING`
		}
		changedRows := tx.Exec(statement, in.Name)
		if changedRows > 0 {
			adminlog.Record(tx, by, adminlog.Change{
				Action: "dismiss_setup_step", TargetType: "config", After: adminlog.Values{"step": in.Name, "dismissed": in.Dismissed},
			})
		}
		return in, nil
	})
}
