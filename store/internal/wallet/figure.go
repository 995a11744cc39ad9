package wallet

import "cloudpc/store/internal/db"

// Each figure of the books is defined here, once, as an SQL sum over rows of daily_totals or overall_totals.
var (
	// SumTopUps is the cash paid in, online and offline, less what staff took back.
	SumTopUps = sumOfKinds("cash", KindsOf(Recharge))
	// SumOnlineTopUps is the part of that which was paid online, and SumOrders counts its orders.
	SumOnlineTopUps = sumOfKinds("cash", listOf(TopUp))
	SumOrders       = sumOfKinds("entries", listOf(TopUp))
	// SumBonusGiven is the bonus from packages and from staff, less what staff took back.
	SumBonusGiven = sumOfKinds("bonus", KindsOf(Recharge))
	// SumOpeningCash and SumOpeningBonus are what customers brought from another system.
	SumOpeningCash  = sumOfKinds("cash", listOf(OpeningBalance))
	SumOpeningBonus = sumOfKinds("bonus", listOf(OpeningBalance))
	// SumRefunds is the cash that left wallets for refunds, less what failed and came back.
	SumRefunds = sumOfKinds("-cash", KindsOf(Payout))

	// SumConsumption is the cash and bonus spent on PCs and apps, less what was given back.
	SumConsumption = sumOfKinds("-cash - bonus", SpendingKinds)
	// SumCashConsumption, SumPCConsumption and SumAppConsumption are parts of it. The last two make up the whole.
	SumCashConsumption = sumOfKinds("-cash", SpendingKinds)
	SumPCConsumption   = sumOfKinds("-cash - bonus", MinuteKinds)
	SumAppConsumption  = sumOfKinds("-cash - bonus", listOf(AppCharge))

	// SumMinutes counts the minutes of PCs that were charged and not given back.
	SumMinutes = db.Sum("CASE kind WHEN 'minute' THEN entries WHEN 'minute_refund' THEN -entries END")
	// SumMinutesGivenBack counts the others, and SumGivenBack is what they had cost.
	SumMinutesGivenBack = sumOfKinds("entries", listOf(MinuteGivenBack))
	SumGivenBack        = sumOfKinds("cash + bonus", listOf(MinuteGivenBack))
)

func sumOfKinds(expression, kinds string) string {
	return db.Sum("CASE WHEN kind IN " + kinds + " THEN " + expression + " END")
}
