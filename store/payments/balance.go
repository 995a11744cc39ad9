package payments

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/staffonly"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// Direction is which way staff move a balance.
type Direction string

// Values lists the directions.
func (Direction) Values() []string { return []string{string(wallet.Recharge), string(wallet.Deduct)} }

// CreditType is what staff credited: bonus, or cash that was paid offline.
type CreditType string

const (
	bonusCredit   CreditType = "bonus"
	offlineCredit CreditType = "paid_offline"
)

// Values lists the types.
func (CreditType) Values() []string { return []string{string(bonusCredit), string(offlineCredit)} }

// BalanceChange is a credit or a deduction by staff.
type BalanceChange struct {
	db.Target
	Type         Direction    `json:"type" in:"required"`
	Amount       money.Amount `json:"amount" in:"required,fen,min=0.01,max=1000000"`
	Description  string       `json:"description" in:"max=500" doc:"The customer sees it."`
	InternalNote string       `json:"internal_note,omitempty" in:"max=500" doc:"For staff only. It never reaches the customer."`
	PaidOffline  bool         `json:"paid_offline" doc:"The credit was paid for, so it is cash and not bonus."`
	TakesBack    CreditType   `json:"takes_back" doc:"The deduction reverses a mistaken credit of this type, and nets against top-ups. If absent, it takes cash first."`
}

// Check refuses a credit that claims to take something back.
func (c BalanceChange) Check() error {
	if c.TakesBack != "" && c.Type != Direction(wallet.Deduct) {
		return fault.Field("takes_back", i18n.T("只能用于扣减", "goes only with a deduction"))
	}
	return nil
}

// BalanceChanged is the result of a BalanceChange.
type BalanceChanged struct {
	ID          int64        `json:"id"`
	OperationID int64        `json:"operation_id"`
	UserID      int64        `json:"user_id"`
	Before      money.Amount `json:"balance_before"`
	After       money.Amount `json:"balance_after"`
	Change      money.Amount `json:"change_amount" doc:"Negative for a deduction."`
}

// ChangeBalance credits or debits a wallet. It never takes one below zero.
func (s *Store) ChangeBalance(ctx context.Context, by caller.Caller, in BalanceChange) (BalanceChanged, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (result BalanceChanged, err error) {
		err = fleet.WithLivePayer(tx, in.ID, func(payer *fleet.Payer) (err error) {
			result, err = changeBalance(payer, by, in)
			return err
		})
		return result, err
	})
}

func changeBalance(payer *fleet.Payer, by caller.Caller, in BalanceChange) (BalanceChanged, error) {
	var e wallet.Entry
	var err error
	action := string(in.Type)
	switch {
	case in.TakesBack != "":
		action = "take_back_" + string(in.TakesBack)
		e, err = takeBackCredit(payer, by, in)
	case in.Type == Direction(wallet.Deduct):
		e, err = deduct(payer, by, in)
	default:
		e, err = credit(payer, by, in)
	}
	if err != nil {
		return BalanceChanged{}, err
	}
	staffonly.AddNote(payer.Tx(), staffonly.LedgerEntry, e.ID, in.InternalNote)
	if in.PaidOffline || in.TakesBack == offlineCredit {
		updateOverInvoicedAlert(payer.Tx(), in.ID)
	}
	change := in.Amount
	if e.Cash+e.Bonus < 0 {
		change = -in.Amount
		notifyOfDeduction(payer, in)
	} else {
		AlertIfCreditIsLarge(payer.Tx(), in.ID, by.Name, e)
	}
	result := BalanceChanged{
		ID: e.ID, OperationID: e.ID, UserID: in.ID, Before: e.BalanceAfter - change, After: e.BalanceAfter, Change: change,
	}
	adminlog.Record(payer.Tx(), by, adminlog.Change{
		Action: action, TargetType: "user", TargetID: in.ID, Description: in.Description, InternalNote: in.InternalNote,
		Before: adminlog.Values{"balance": result.Before}, After: adminlog.Values{"balance": result.After},
	})
	return result, nil
}

var deductionNotice = messages.Template{
	Kind:    "deduction",
	Title:   i18n.T("余额已扣减", "A deduction from your balance"),
	Content: i18n.T("客服从您的余额中扣减了%s元，当前余额%s元。%s", "Support deducted ¥%s. The balance is now ¥%s. %s"),
}

func notifyOfDeduction(payer *fleet.Payer, in BalanceChange) {
	explanation := i18n.T("如有疑问请联系客服。", "Contact support if you have questions.")
	if in.Description != "" {
		explanation = i18n.T("说明：%s", "The reason: %s").With(in.Description)
	}
	payer.NotifyOwnerAndManagers("", deductionNotice, in.Amount, payer.Balance(), explanation)
}

func credit(payer *fleet.Payer, by caller.Caller, in BalanceChange) (wallet.Entry, error) {
	if payer.Balance()+in.Amount > money.Max {
		return wallet.Entry{}, fault.BalanceTooHigh("amount")
	}
	e := payer.CreditByStaff(by, in.Amount, in.PaidOffline, in.Description)
	payer.NotifyOwnerAndManagers("", topUpNotice, in.Amount, e.BalanceAfter)
	return e, nil
}

// deduct charges the minutes that have begun, and then takes the amount if the wallet still holds it.
func deduct(payer *fleet.Payer, by caller.Caller, in BalanceChange) (wallet.Entry, error) {
	payer.ChargeDueMinutes()
	if payer.Balance() < in.Amount {
		return wallet.Entry{}, fault.Shortfall(payer.Balance(), in.Amount)
	}
	e := wallet.Entry{Key: payer.NextStaffKey(), Kind: wallet.StaffDebit, Description: in.Description}
	return payer.Debit(by, in.Amount, e), nil
}

// takeBackCredit reverses a credit, as far as it has not been spent, refunded or invoiced.
func takeBackCredit(payer *fleet.Payer, by caller.Caller, in BalanceChange) (wallet.Entry, error) {
	payer.ChargeDueMinutes()
	reversible := payer.User.Bonus
	if in.TakesBack == offlineCredit {
		reversible = reversibleOfflineCash(payer)
	}
	if in.Amount > reversible {
		problem := i18n.T("最多可撤销%s元，其余未曾入账，或已被消费、退款、开票",
			"at most ¥%s can be taken back; the rest was never credited, or has been spent, refunded or invoiced")
		return wallet.Entry{}, fault.Field("amount", problem.With(money.WholeFen(max(reversible, 0))))
	}
	if in.TakesBack == bonusCredit {
		return takeBackBonus(payer, by, in), nil
	}
	e := wallet.Entry{Key: payer.NextStaffKey(), Kind: wallet.StaffReversal, Cash: -in.Amount, Description: in.Description}
	return payer.Post(by, e), nil
}

// takeBackBonus reverses the bonus that was given here first. Opening bonus never counted as given, so what it takes
// of that is a plain deduction. It returns the last entry.
func takeBackBonus(payer *fleet.Payer, by caller.Caller, in BalanceChange) (last wallet.Entry) {
	var bonus struct{ Given, Opening money.Amount }
	payer.Tx().Get(&bonus, `SELECT `+wallet.SumBonusGiven+` AS given, `+wallet.SumOpeningBonus+` AS opening
		FROM daily_totals WHERE user_id = ?`, payer.User.ID)
	ofOpening := min(max(in.Amount-max(bonus.Given, 0), 0), bonus.Opening)
	take := func(kind wallet.Kind, amount money.Amount) {
		if amount > 0 {
			last = payer.Post(by, wallet.Entry{Key: payer.NextStaffKey(), Kind: kind, Bonus: -amount, Description: in.Description})
		}
	}
	take(wallet.StaffReversal, in.Amount-ofOpening)
	take(wallet.StaffDebit, ofOpening)
	return last
}

func reversibleOfflineCash(payer *fleet.Payer) money.Amount {
	tx := payer.Tx()
	userID := payer.User.ID
	credited := tx.Amount(`SELECT `+db.Sum("cash")+` FROM daily_totals WHERE user_id = ? AND kind IN (?, ?)`,
		userID, wallet.StaffCredit, wallet.StaffReversal)
	refunded := tx.Amount(`SELECT `+db.Sum("p.amount")+` FROM refund_parts p JOIN refunds r ON r.id = p.refund_id
		WHERE r.user_id = ? AND p.order_no = '' AND NOT p.of_opening_cash`, userID)
	return min(payer.User.Cash, credited-refunded, fundsOf(tx, userID).Invoiceable)
}
