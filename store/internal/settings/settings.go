// Package settings reads the business rules that every subject follows. Package accounts changes them.
package settings

import (
	"cmp"
	"encoding/json"
	"fmt"

	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
)

// Settings are the rules that a super admin changes while cloudpc runs. The in tags bound a change.
type Settings struct {
	Price              money.Amount `json:"price_per_minute" in:"min=0.0001,max=10000" doc:"For PCs created from now on."`
	MinBalance         money.Amount `json:"min_balance_to_start" in:"max=1000000"`
	AutoStopThreshold  money.Amount `json:"auto_stop_threshold" in:"max=1000000" doc:"A minute is charged only if the balance stays at or above this."`
	MaxLoginAttempts   int64        `json:"max_login_attempts" in:"min=1,max=1000"`
	LockoutSeconds     int64        `json:"lockout_duration" in:"min=1,max=2592000" doc:"Seconds."`
	TokenHours         int64        `json:"token_expire_hours" in:"min=1,max=8760"`
	LogDays            int64        `json:"log_retention_days" in:"min=1,max=36500"`
	AdminLogDays       int64        `json:"admin_log_retention_days" in:"min=1,max=36500"`
	KeepAlive          bool         `json:"keep_alive" doc:"Boot stopped PCs, free, before the cloud reclaims them."`
	UnusedPCDays       int64        `json:"unused_pc_days" in:"max=3650" doc:"A PC that is unused for so long is deleted, after warnings a week and two days ahead. 0 is no limit; otherwise at least 14."`
	ImageCostPerGBDay  money.Amount `json:"image_cost_per_gb_day" in:"max=100" doc:"What the cloud charges for a GB of image a day, for the cost estimates."`
	IdleStopMinutes    int64        `json:"idle_stop_minutes" in:"max=1440" doc:"The idle time of PCs whose customers have chosen none. 0 is off; otherwise at least 10."`
	LongSessionHours   int64        `json:"long_session_hours" in:"max=720" doc:"A session that runs longer sends one reminder with its cost. 0 is off."`
	SelfRegistration   bool         `json:"self_registration"`
	DefaultMaxMembers  int64        `json:"default_max_members" in:"max=1000" doc:"How many members a customer may have, unless staff have given them a number of their own."`
	BrowserDesktop     bool         `json:"browser_desktop" doc:"Customers may open the desktop in the browser, whose traffic crosses this server."`
	CloudBalanceAlert  money.Amount `json:"cloud_balance_alert" in:"max=100000000" doc:"Staff are alerted when the cloud account holds less."`
	LowBalanceTrial    money.Amount `json:"low_balance_trial" in:"max=1000000"`
	LowBalanceNormal   money.Amount `json:"low_balance_normal" in:"max=1000000"`
	LowBalanceVIP      money.Amount `json:"low_balance_vip" in:"max=1000000"`
	NormalMonthlySpend money.Amount `json:"tier_normal_spend" in:"max=100000000" doc:"A month's spending that makes a customer normal."`
	VIPMonthlySpend    money.Amount `json:"tier_vip_spend" in:"max=100000000" doc:"A month's spending that makes a customer VIP."`
	SupportContact     string       `json:"support_contact" in:"max=200" doc:"Shown to customers who need help."`
	MinTopUp           money.Amount `json:"min_recharge_amount" in:"fen,min=0.01,max=1000000" doc:"The least free amount of a top-up."`
	MaxTopUp           money.Amount `json:"max_recharge_amount" in:"fen,min=0.01,max=1000000"`
	LargeTopUp         money.Amount `json:"large_recharge_alert" in:"fen,max=1000000" doc:"Staff are alerted to a top-up of this much or more, paid online or credited by staff. 0 is off."`
	OrderMinutes       int64        `json:"order_expire_minutes" in:"min=1,max=120" doc:"How long a top-up's QR code can be paid."`
	Issuer             string       `json:"receipt_issuer" in:"max=100" doc:"The company's name on receipts."`

	// Every tick reads the settings, so the logo and the legal texts have tables of their own.
	SiteName             string `json:"site_name" in:"max=40" doc:"The name in both apps, in mail and on documents. If empty, it is cloudpc."`
	AccentColor          string `json:"accent_color" in:"narrow,max=20" doc:"Such as #1a66ff. If empty, the apps keep their own colours."`
	ICPNumber            string `json:"icp_number" in:"narrow,max=50" doc:"The ICP filing number, for the footer."`
	PublicSecurityNumber string `json:"public_security_number" in:"narrow,max=50" doc:"The public-security filing number, for the footer."`
}

// DisplayName is what people are told the site is called. It is never empty.
func (s Settings) DisplayName() string { return cmp.Or(s.SiteName, "cloudpc") }

// Defaults returns the settings of a new installation.
func Defaults() Settings {
	return Settings{
		Price: 50 * money.Fen, MinBalance: 250 * money.Fen, MaxLoginAttempts: 5, LockoutSeconds: 1800, TokenHours: 24,
		LogDays: 90, AdminLogDays: 180, KeepAlive: true, LongSessionHours: 8, BrowserDesktop: true, CloudBalanceAlert: 500 * money.Yuan,
		LowBalanceTrial: 50 * money.Yuan, LowBalanceNormal: 100 * money.Yuan, LowBalanceVIP: 1000 * money.Yuan,
		NormalMonthlySpend: 1000 * money.Yuan, VIPMonthlySpend: 10_000 * money.Yuan,
		ImageCostPerGBDay: 8 * money.Yuan / 1000,
		MinTopUp:          money.Yuan, MaxTopUp: 50_000 * money.Yuan, LargeTopUp: 10_000 * money.Yuan, OrderMinutes: 15,
	}
}

// StoredQuery selects the settings that have been changed, as one text for Parse. It can be a column of another query.
const StoredQuery = `SELECT COALESCE(string_agg('"' || name || '":' || value, ','), '') FROM settings`

// Of reads the settings, once a transaction.
func Of(tx *db.Tx) *Settings {
	return db.Local(tx, func(tx *db.Tx) *Settings {
		var stored string
		tx.Get(&stored, StoredQuery)
		return Parse(tx, stored)
	})
}

// Parse lays the result of StoredQuery over the defaults.
func Parse(tx *db.Tx, stored string) *Settings {
	settings := Defaults()
	if stored == "" {
		return &settings
	}
	if err := json.Unmarshal([]byte("{"+stored+"}"), &settings); err != nil {
		tx.Fail(fmt.Errorf("reading the settings: %w", err))
	}
	return &settings
}
