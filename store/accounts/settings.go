package accounts

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"cloudpc/internal/brand"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/payments"
)

// Settings reads the settings.
func (s *Store) Settings(ctx context.Context) (settings.Settings, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (settings.Settings, error) { return *settings.Of(tx), nil })
}

// SettingsChanged is the settings before and after a change.
type SettingsChanged struct {
	Old, New settings.Settings
	At       instant.Instant
}

// UpdateSettings applies change to the settings, and records each one that differs.
func (s *Store) UpdateSettings(ctx context.Context, by caller.Caller, change func(*settings.Settings)) (SettingsChanged, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (SettingsChanged, error) {
		current := *settings.Of(tx)
		changed := SettingsChanged{Old: current, New: current, At: tx.Now()}
		change(&changed.New)
		if err := checkSettings(changed.New); err != nil {
			return changed, err
		}
		if err := readSiteSettings(&changed.New); err != nil {
			return changed, err
		}
		saveSettings(tx, by, changed)
		tx.NotifyWatchers(db.AllCustomers) // What a start needs, and how long a balance lasts, follow from the settings.
		fleet.AnnounceGeneralPrice(tx, changed.Old.Price, changed.New.Price)
		if changed.New.Issuer == changed.Old.Issuer {
			return changed, nil
		}
		// A receipt that has been shown with the old name keeps it.
		err := payments.NameMissingIssuers(tx, cmp.Or(changed.Old.Issuer, changed.New.Issuer))
		return changed, err
	})
}

// checkSettings has the rules that the settings' tags cannot state.
func checkSettings(s settings.Settings) error {
	if s.VIPMonthlySpend < s.NormalMonthlySpend {
		return fault.Field("tier_vip_spend", i18n.T("不能低于 tier_normal_spend", "must not be below tier_normal_spend"))
	}
	if s.MaxTopUp < s.MinTopUp {
		return fault.Field("max_recharge_amount", i18n.T("不能低于 min_recharge_amount", "must not be below min_recharge_amount"))
	}
	if err := lifecycle.CheckUnusedDays("unused_pc_days", s.UnusedPCDays); err != nil {
		return err
	}
	return lifecycle.CheckIdleMinutes("idle_stop_minutes", s.IdleStopMinutes)
}

// readSiteSettings checks the site's colour and filing numbers, and writes the colour in its one form.
func readSiteSettings(s *settings.Settings) error {
	accent, err := brand.ParseAccent(s.AccentColor)
	s.AccentColor = accent
	return cmp.Or(
		fault.InField("accent_color", err),
		fault.InField("icp_number", brand.CheckICPNumber(s.ICPNumber)),
		fault.InField("public_security_number", brand.CheckPublicSecurityNumber(s.PublicSecurityNumber)),
	)
}

// recordSettingChange puts a change of a setting that has a table of its own in the history and in the admin log.
func recordSettingChange[T comparable](tx *db.Tx, by caller.Caller, name string, before, after T) {
	if before == after {
		return
	}
	tx.Insert("setting_history", SettingChange{
		Name: name, Old: adminlog.Document(tx.JSON(before)), New: adminlog.Document(tx.JSON(after)),
		AdminID: by.ID, AdminName: by.Name, CreatedAt: tx.Now(),
	})
	adminlog.Record(tx, by, adminlog.Change{
		Action: "update_config", TargetType: "config", Before: adminlog.Values{name: before}, After: adminlog.Values{name: after},
	})
}

// saveSettings stores the settings that differ, each with a row of history, and all with one row of the admin log.
func saveSettings(tx *db.Tx, by caller.Caller, changed SettingsChanged) {
	oldValues := settingsByName(tx, changed.Old)
	newValues := settingsByName(tx, changed.New)
	logged := adminlog.Change{Action: "update_config", TargetType: "config", Before: adminlog.Values{}, After: adminlog.Values{}}
	for _, name := range slices.Sorted(maps.Keys(newValues)) {
		row := SettingChange{
			Name: name, Old: adminlog.Document(oldValues[name]), New: adminlog.Document(newValues[name]),
			AdminID: by.ID, AdminName: by.Name, CreatedAt: tx.Now(),
		}
		if row.Old == row.New {
			continue
		}
		tx.Exec(`INSERT INTO settings (name, value) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value`, name, row.New)
		tx.Insert("setting_history", row)
		logged.Before[name] = row.Old
		logged.After[name] = row.New
	}
	adminlog.RecordDifferences(tx, by, logged)
}

// settingsByName returns each setting as JSON, under its name in the API.
func settingsByName(tx *db.Tx, s settings.Settings) map[string]json.RawMessage {
	var values map[string]json.RawMessage
	if err := json.Unmarshal([]byte(tx.JSON(s)), &values); err != nil {
		tx.Fail(fmt.Errorf("splitting the settings by name: %w", err))
	}
	return values
}

// SettingChange is one change of one setting.
type SettingChange struct {
	ID        int64             `db:"id" json:"id" col:"ID|ID"`
	Name      string            `db:"name" json:"config_key" col:"配置项|Setting"`
	Old       adminlog.Document `db:"old_value" json:"old_value" col:"旧值|Old value"`
	New       adminlog.Document `db:"new_value" json:"new_value" col:"新值|New value"`
	AdminID   int64             `db:"admin_id" json:"admin_id"`
	AdminName string            `db:"admin_name" json:"admin_name" col:"修改人|Changed by"`
	CreatedAt instant.Instant   `db:"created_at" json:"created_at" col:"时间|Time"`
}

// SettingFilter narrows the settings' history.
type SettingFilter struct {
	db.Period
	Name string `json:"config_key" in:"narrow,max=50"`
}

// SettingHistory lists changes of settings, newest first.
func (s *Store) SettingHistory(f SettingFilter) *db.List[SettingChange] {
	q := db.Select[SettingChange]("*", "setting_history", "id DESC")
	db.Equal(&q.Filter, "name", f.Name)
	q.InstantIn("created_at", f.Period, s.db.Zone())
	return q.List(s.db)
}
