package books

import (
	"cmp"
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/accounts"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// spending is what was spent in a period. The minutes are those of PCs.
type spending struct {
	Minutes int64        `db:"minutes"`
	Cost    money.Amount `db:"cost"`
	AppCost money.Amount `db:"app_cost"`
}

// spendingIn adds up what one customer, or with 0 all, spent in a period.
func spendingIn(tx *db.Tx, userID int64, p db.Period) spending {
	return spendingOfPerson(tx, userID, PersonFilter{}, p)
}

func spendingOfPerson(tx *db.Tx, userID int64, whose PersonFilter, p db.Period) spending {
	from, args := wallet.TotalsOfPerson(userID, whose, p, wallet.SpendingKinds)
	var spent spending
	tx.Get(&spent, `SELECT `+wallet.SumMinutes+` AS minutes, `+wallet.SumConsumption+` AS cost, `+
		wallet.SumAppConsumption+` AS app_cost`+from, args...)
	return spent
}

// Statistics is what a customer has and has spent. A cost is of PCs and apps together, and the minutes are the PCs'.
type Statistics struct {
	Balance      money.Amount `json:"balance"`
	TotalCost    money.Amount `json:"total_cost"`
	TotalMinutes int64        `json:"total_running_minutes"`
	TodayCost    money.Amount `json:"today_cost"`
	TodayMinutes int64        `json:"today_running_minutes"`
	MonthCost    money.Amount `json:"this_month_cost"`
	MonthMinutes int64        `json:"this_month_running_minutes"`
	TotalAppCost money.Amount `json:"total_app_cost" doc:"The part of total_cost that went on apps. The rest went on PCs."`
	TodayAppCost money.Amount `json:"today_app_cost"`
	MonthAppCost money.Amount `json:"this_month_app_cost"`
}

// Statistics reads one customer's statistics.
func (s *Store) Statistics(ctx context.Context, userID int64) (Statistics, error) {
	return s.StatisticsOf(ctx, caller.OwnerOf(userID), PersonFilter{})
}

// StatisticsOf reads the spending of the caller's company, or of one of its people, and the balance that the caller is
// shown.
func (s *Store) StatisticsOf(ctx context.Context, by caller.Caller, whose PersonFilter) (Statistics, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Statistics, error) { return statisticsOf(tx, by, whose), nil })
}

func statisticsOf(tx *db.Tx, by caller.Caller, whose PersonFilter) Statistics {
	userID := by.WalletID()
	total := spendingOfPerson(tx, userID, whose, db.Period{})
	month := spendingOfPerson(tx, userID, whose, db.Period{StartDate: tx.Today().Month()})
	today := spendingOfPerson(tx, userID, whose, db.Period{StartDate: tx.Today()})
	return Statistics{
		Balance:   fleet.BalanceOf(tx, userID, by.MemberID()),
		TotalCost: total.Cost, TotalMinutes: total.Minutes, TotalAppCost: total.AppCost,
		TodayCost: today.Cost, TodayMinutes: today.Minutes, TodayAppCost: today.AppCost,
		MonthCost: month.Cost, MonthMinutes: month.Minutes, MonthAppCost: month.AppCost,
	}
}

// DayCost is what was spent on one day.
type DayCost struct {
	Date    instant.Day  `db:"day" json:"date"`
	Amount  money.Amount `db:"amount" json:"amount"`
	Minutes int64        `db:"minutes" json:"minutes"`
}

// spendingByDay has a point for every day of a period, empty ones too.
func spendingByDay(tx *db.Tx, userID int64, whose PersonFilter, p db.Period) []DayCost {
	from, args := wallet.TotalsOfPerson(userID, whose, p, wallet.SpendingKinds)
	remaining := db.All[DayCost](tx, `SELECT day, `+wallet.SumConsumption+` AS amount, `+wallet.SumMinutes+` AS minutes`+
		from+` GROUP BY day ORDER BY day`, args...)
	points := []DayCost{}
	for day := p.StartDate; day <= p.EndDate; day = day.Add(1) {
		point := DayCost{Date: day}
		if len(remaining) > 0 && remaining[0].Date == day {
			point = remaining[0]
			remaining = remaining[1:]
		}
		points = append(points, point)
	}
	return points
}

const (
	defaultTrendDays = 30
	maxTrendDays     = 366
)

// daysEndingOn returns the period of so many days whose last day is given.
func daysEndingOn(last instant.Day, days int) db.Period { return db.Between(last.Add(1-days), last) }

// Trend is spending by day.
type Trend struct {
	Items []DayCost `json:"items"`
}

// Trend reads a customer's spending by day: for 30 days unless the period says otherwise, and at most 366.
func (s *Store) Trend(ctx context.Context, userID int64, p db.Period) (Trend, error) {
	return s.TrendOf(ctx, userID, PersonFilter{}, p)
}

// TrendOf is Trend, narrowed to one of the customer's people.
func (s *Store) TrendOf(ctx context.Context, userID int64, whose PersonFilter, p db.Period) (Trend, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Trend, error) {
		last := cmp.Or(p.EndDate, tx.Today())
		first := cmp.Or(p.StartDate, last.Add(1-defaultTrendDays))
		if first < last.Add(1-maxTrendDays) {
			return Trend{}, fault.Field("start_date", i18n.T("时间范围不能超过366天", "the period may be at most 366 days"))
		}
		return Trend{Items: spendingByDay(tx, userID, whose, db.Between(first, last))}, nil
	})
}

// UserDetail is a customer with their PC and spending.
type UserDetail struct {
	User       accounts.Profile   `json:"user"`
	Container  *fleet.FleetRow    `json:"container"`
	Statistics Statistics         `json:"statistics"`
	Trend      []DayCost          `json:"trend" doc:"The last 30 days."`
	Consents   []accounts.Consent `json:"consents" doc:"What they accepted when they registered. Empty for a customer whom staff made."`
}

// UserDetail reads one customer for staff.
func (s *Store) UserDetail(ctx context.Context, id int64, lang i18n.Lang) (UserDetail, error) {
	return s.userDetail(ctx, id, lang, accounts.ProfileOf)
}

// UserDetailEvenIfDeleted is UserDetail, and also reads a customer whose account is closed.
func (s *Store) UserDetailEvenIfDeleted(ctx context.Context, id int64, lang i18n.Lang) (UserDetail, error) {
	return s.userDetail(ctx, id, lang, accounts.ProfileEvenIfDeleted)
}

func (s *Store) userDetail(
	ctx context.Context, id int64, lang i18n.Lang, readProfile func(*db.Tx, int64) (accounts.Profile, error),
) (UserDetail, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (UserDetail, error) {
		profile, err := readProfile(tx, id)
		if err != nil {
			return UserDetail{}, err
		}
		return UserDetail{
			User:       profile,
			Container:  fleet.OwnPC(tx, id, lang),
			Statistics: statisticsOf(tx, caller.OwnerOf(id), PersonFilter{}),
			Trend:      spendingByDay(tx, id, PersonFilter{}, daysEndingOn(tx.Today(), defaultTrendDays)),
			Consents:   accounts.ConsentsOf(tx, id),
		}, nil
	})
}
