package books

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// Statement leads from what wallets held before a period to what they held after it.
type Statement struct {
	db.Period
	UserID      int64            `json:"user_id" doc:"0 if it is of all customers."`
	CompanyName string           `json:"company_name"`
	Complete    bool             `json:"complete" doc:"Its period has ended. Until then, closing is the balance so far."`
	Cash        StatementPart    `json:"cash"`
	Bonus       StatementPart    `json:"bonus" doc:"An overdraft is negative bonus."`
	People      []PersonSpending `json:"members,omitempty" doc:"Who spent what the lines for PCs and apps add up to. Absent unless it is of one customer, who has had members."`
}

// StatementPart is the statement of cash, or of bonus. Its opening and its lines add up to its closing.
type StatementPart struct {
	Opening money.Amount    `json:"opening"`
	Lines   []StatementLine `json:"lines" doc:"One for every kind of entry, in the same order for cash and for bonus."`
	Closing money.Amount    `json:"closing"`
}

// StatementLine is what the entries of one kind added to wallets.
type StatementLine struct {
	Kind   wallet.Kind  `json:"kind"`
	Text   string       `json:"kind_text"`
	Amount money.Amount `json:"amount" doc:"Negative for what left them."`
}

// statementLines has every kind of entry, in the order in which a statement shows them.
var statementLines = []struct {
	kind wallet.Kind
	text i18n.Text
}{
	{wallet.TopUp, i18n.T("在线充值", "Online top-ups")},
	{wallet.StaffCredit, i18n.T("线下充值与人工赠送", "Offline payments and credit from staff")},
	{wallet.StaffReversal, i18n.T("撤销的充值与赠送", "Credit taken back")},
	{wallet.OpeningBalance, i18n.T("从原系统转入的余额", "Balances brought from the earlier system")},
	{wallet.MinuteCharge, i18n.T("云电脑扣费", "Cloud PC minutes charged")},
	{wallet.MinuteGivenBack, i18n.T("云电脑费用退还", "Cloud PC minutes given back")},
	{wallet.AppCharge, i18n.T("应用消费", "Use of apps")},
	{wallet.OverdraftRepaid, i18n.T("以现金偿还透支", "Overdraft repaid from cash")},
	{wallet.StaffDebit, i18n.T("人工扣减", "Deductions by staff")},
	{wallet.RefundPayout, i18n.T("退款", "Refunds approved")},
	{wallet.RefundReturned, i18n.T("退款失败，退回余额", "Failed refunds, back in the balance")},
	{wallet.BonusLapse, i18n.T("退款时赠送余额作废", "Bonus lapsed with a refund")},
	{wallet.BonusRestore, i18n.T("退款失败，恢复赠送余额", "Bonus restored after a failed refund")},
	{wallet.WriteOff, i18n.T("销户时赠送余额作废", "Bonus written off on closing")},
	{wallet.NodeEarned, i18n.T("节点贡献所得", "Earned by nodes")},
	{wallet.NodeGiven, i18n.T("节点额度转出", "Given by nodes")},
	{wallet.NodeReceived, i18n.T("节点额度转入", "Received from nodes")},
}

// Statement reads the statement of one customer, deleted or not, or with 0 of all. By default it is of this month so far.
func (s *Store) Statement(ctx context.Context, userID int64, p db.Period, lang i18n.Lang) (Statement, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Statement, error) {
		p := withDefaultEnds(tx, p)
		if err := p.Check(); err != nil {
			return Statement{}, err
		}
		statement := statementIn(tx, userID, p)
		statement.Translate(lang)
		if userID == 0 {
			return statement, nil
		}
		found := tx.Get(&statement.CompanyName, `SELECT company_name FROM users WHERE id = ?`, userID)
		if !found {
			return Statement{}, fault.UserNotFound
		}
		if wallet.HasMembers(tx, userID) {
			statement.People = spendingByPerson(userID, p).All(tx, lang)
		}
		return statement, nil
	})
}

// Translate words the lines.
func (s *Statement) Translate(lang i18n.Lang) {
	texts := map[wallet.Kind]string{}
	for _, line := range statementLines {
		texts[line.kind] = line.text.In(lang)
	}
	for _, lines := range [][]StatementLine{s.Cash.Lines, s.Bonus.Lines} {
		for i := range lines {
			lines[i].Text = texts[lines[i].Kind]
		}
	}
}

// Balances is an amount of cash and one of bonus.
type Balances struct {
	Cash, Bonus money.Amount
}

var balanceColumns = db.Sum("cash") + " AS cash, " + db.Sum("bonus") + " AS bonus"

// balancesAfter is what one customer, or with 0 all, held as a day ended.
func balancesAfter(tx *db.Tx, userID int64, day instant.Day) Balances {
	from, args := wallet.TotalsOf(userID, db.Period{EndDate: day}, "")
	var held Balances
	tx.Get(&held, `SELECT `+balanceColumns+from, args...)
	return held
}

func statementIn(tx *db.Tx, userID int64, p db.Period) Statement {
	type row struct {
		Kind wallet.Kind
		Balances
	}
	from, args := wallet.TotalsOf(userID, p, "")
	moved := map[wallet.Kind]Balances{}
	for _, r := range db.All[row](tx, `SELECT kind, `+balanceColumns+from+` GROUP BY kind`, args...) {
		moved[r.Kind] = r.Balances
	}
	opening := balancesAfter(tx, userID, p.StartDate.Add(-1))
	closing := balancesAfter(tx, userID, p.EndDate)
	statement := Statement{
		Period:   p,
		UserID:   userID,
		Complete: p.EndDate < tx.Today(),
		Cash:     StatementPart{Opening: opening.Cash, Closing: closing.Cash},
		Bonus:    StatementPart{Opening: opening.Bonus, Closing: closing.Bonus},
	}
	for _, line := range statementLines {
		statement.Cash.Lines = append(statement.Cash.Lines, StatementLine{Kind: line.kind, Amount: moved[line.kind].Cash})
		statement.Bonus.Lines = append(statement.Bonus.Lines, StatementLine{Kind: line.kind, Amount: moved[line.kind].Bonus})
	}
	return statement
}
